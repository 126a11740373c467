import { describe, expect, it } from 'vitest';
import { createCamera } from '../../../frameworks/embodiment/camera.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { toRadians } from '../../../frameworks/geometry/scalar.js';
import { angleBetween, dot, scale } from '../../../frameworks/geometry/vector.js';
import { camelCase } from '../../../frameworks/input/text.js';
import {
  classicSensorModule,
  withoutFirstFrame,
} from '../../../frameworks/sensors/classic/classic-sensor-module.js';
import { readPointCloud } from '../../../frameworks/sensors/classic/point-cloud.js';
import { FEATURE_NAMES } from '../../../frameworks/sensors/features.js';
import { ADDRESS, ball, cylinder, perceptOf, place, PLANE, render, SENSING } from './scenes.js';
import { expectNear, recorded } from '../../support/monty-vectors.js';

const sensor = (options = {}) =>
  classicSensorModule({
    id: 'patch',
    address: ADDRESS,
    features: FEATURE_NAMES,
    surfaceNormalMethod: 'tls',
    weightCurvature: true,
    backdrop: 1,
    feelsOffCenter: false,
    ...options,
  });

const sense = (depthAt, options) => sensor(options).step(perceptOf(render(depthAt)), SENSING);

function replay(each) {
  const depth = Float32Array.from(each.depth);
  const observation = {
    camera: createCamera({ ...each, hfov: each.hfov_degrees }),
    depthImage: () => ({ depth, valid: Uint8Array.from(depth, (value) => Number(value > 0)) }),
    color: (pixel) => each.rgba.slice(4 * pixel, 4 * pixel + 3),
  };
  const pose = ({ position, rotation_wxyz: [w, x, y, z] }) => ({
    position,
    rotation: { w, x, y, z },
  });
  const options = { backdrop: each.depth_clip ?? 1, feelsOffCenter: each.is_surface_sm };
  const percept = perceptOf(observation, pose(each.agent), pose(each.sensor_in_agent));
  const state = sensor(options).step(percept, SENSING);
  return { state, mask: [...readPointCloud(observation, options.backdrop).onObject] };
}

describe("against Monty's recorded output", () => {
  it('marks the same pixels, and sends the same location and flags', (context) => {
    for (const each of recorded(context, 'sensor').cases) {
      const { state, mask } = replay(each);
      const { location, morphological_features: shape, ...flags } = each.expected.state;
      expect(mask, each.name).toEqual(each.expected.on_object_mask);
      expectNear(state.location, location, 1e-7, each.name);
      expect(
        [state.onObject, state.morphologicalFeatures.poseFullyDefined, state.useState],
        each.name,
      ).toEqual([
        shape.on_object === 1,
        shape.pose_fully_defined ?? false,
        flags.process_features_in_lm,
      ]);
    }
  });

  it('sends the same features', (context) => {
    for (const each of recorded(context, 'sensor').cases) {
      const ours = replay(each).state.nonMorphologicalFeatures;
      const theirs = Object.entries(each.expected.state.non_morphological_features)
        .filter(([name]) => name !== 'pose_fully_defined')
        .map(([name, value]) => [camelCase(name), value]);
      expect(Object.keys(ours).sort(), each.name).toEqual(theirs.map(([name]) => name).sort());
      for (const [name, value] of theirs) {
        const size = Math.max(...[value].flat().map(Math.abs));
        const tolerance = /curvature/i.test(name) ? 1e-5 * (1 + size) : 1e-7;
        expectNear(ours[name], value, tolerance, `${each.name} ${name}`);
      }
    }
  });

  it('sends the same pose vectors, oblique ones included', (context) => {
    for (const each of recorded(context, 'sensor').cases) {
      const { pose_vectors: theirs, pose_fully_defined } =
        each.expected.state.morphological_features;
      if (!theirs) continue;
      const [normal, ...directions] = replay(each).state.poseVectors;
      expectNear(normal, theirs[0], 1e-5, each.name);
      if (!pose_fully_defined) continue;
      const sense = Math.sign(dot(directions[0], theirs[1]));
      expectNear(
        directions.map((each) => scale(each, sense)),
        theirs.slice(1),
        1e-5,
        each.name,
      );
    }
  });
});

describe('on exact shapes', () => {
  it.for(['tls', 'ols', 'naive'])('finds a slanted normal by %s', (surfaceNormalMethod) => {
    const { depthAt, normal } = place(PLANE, 0.025, 40, new Random(1));
    // Monty's unprojection widens the patch by a 63rd, which flattens a slant by half a degree.
    expect(angleBetween(sense(depthAt, { surfaceNormalMethod }).normal, normal)).toBeLessThan(
      toRadians(0.6),
    );
  });

  it('brings the naive method nearer when its pixels miss', () => {
    const speck = (a, b) => (Math.hypot(a, b) < 0.025 ? 0.025 : undefined);
    expectNear(sense(speck, { surfaceNormalMethod: 'naive' }).normal, [0, 0, 1], 1e-6);
  });

  it('is misled by depth noise in total least squares, and not in ordinary', () => {
    const error = (surfaceNormalMethod) => {
      const random = new Random(2);
      const { normal } = sense(() => 0.025 + random.normal(0.001), { surfaceNormalMethod });
      return angleBetween(normal, [0, 0, 1]);
    };
    expect(error('tls')).toBeGreaterThan(toRadians(45));
    expect(error('ols')).toBeLessThan(toRadians(10));
  });

  it('gives a cylinder a defined pose, and a ball none', () => {
    const { depthAt, first } = place(cylinder(0.04), 0.025, 10, new Random(3));
    const state = sense(depthAt);
    expectNear(state.feature('principalCurvatures'), [0, -25], 1.2);
    expect(Math.abs(dot(state.curvatureDirections[0], first))).toBeGreaterThan(0.999);
    expect(state.feature('poseFullyDefined')).toBe(true);
    expect(
      sense(place(ball(0.04), 0.025, 10, new Random(3)).depthAt).feature('poseFullyDefined'),
    ).toBe(false);
  });

  it('weighs the centre more unless told not to', () => {
    const pimple = (a, b) => 0.025 - 0.0002 * Math.exp(-(a * a + b * b) / 0.001);
    const bend = (weightCurvature) => -sense(pimple, { weightCurvature }).feature('meanCurvature');
    expect(bend(true)).toBeGreaterThan(1.1 * bend(false));
  });

  it('does not use a surface one pixel wide', () => {
    const state = sense((a) => (a > 0 && a < 0.003 ? 0.025 : undefined));
    expect([state.onObject, state.useState]).toEqual([true, false]);
  });

  it("only steers by the surface agent's first frame", () => {
    const module = withoutFirstFrame(sensor());
    const usable = () => module.step(perceptOf(render(() => 0.025)), SENSING).useState;
    expect([usable(), usable()]).toEqual([false, true]);
  });
});
