import { describe, expect, test } from 'vitest';
import { createCamera } from '../../../frameworks/embodiment/camera.js';
import { compose, IDENTITY, invert } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { quantile, range, toDegrees } from '../../../frameworks/geometry/scalar.js';
import { angleBetween, cross, distance, dot, length } from '../../../frameworks/geometry/vector.js';
import { distantSensorModule } from '../../../frameworks/sensors/patch-sensor-module.js';
import { expectClose } from '../geometry/close.js';
import {
  ADDRESS,
  ball,
  CAMERA,
  cylinder,
  noisy,
  perceptOf,
  place,
  PLANE,
  render,
  saddle,
  SENSING,
} from './scenes.js';

const SHAPES = [
  ['plane', PLANE],
  ['ball', ball(0.03)],
  ['cylinder', cylinder(0.02)],
  ['saddle', saddle(40, -25)],
  ['bowl', saddle(30, 10)],
];
const FEATURES = ['principalCurvatures', 'objectCoverage', 'minDepth', 'meanDepth'];

function sense(depthAt, { camera = CAMERA, agent = IDENTITY, sensor = IDENTITY, ...options } = {}) {
  const module = distantSensorModule({
    id: 'patch',
    address: ADDRESS,
    features: FEATURES,
    ...options,
  });
  return module.step(perceptOf(render(depthAt, { camera }), agent, sensor), SENSING);
}

/** Errors in metres, degrees and per metre, over random poses of the shape, agent and sensor. */
function errorsOn(shape, { depth, slants, sigma = 0 }) {
  const random = new Random('errors', depth, ...slants);
  const anyPose = () => ({ position: random.normalVector(), rotation: random.rotation() });
  const trials = range(16).map(() => {
    const truth = place(shape, depth, random.uniform(...slants), random);
    const [agent, sensor] = [anyPose(), anyPose()];
    const inWorld = sense(noisy(truth.depthAt, sigma, random), { agent, sensor });
    const state = inWorld.transformed(invert(compose(agent, sensor)));
    const [normal, first, second] = state.poseVectors;
    const [k1, k2] = state.feature('principalCurvatures');
    expect(state.useState && k1 >= k2).toBe(true);
    expectClose(
      [length(normal), length(first), dot(normal, first), second],
      [1, 1, 0, cross(normal, first)],
    );
    const turn = toDegrees(angleBetween(first, truth.first));
    return {
      location: distance(state.location, [0, 0, -depth]),
      normal: toDegrees(angleBetween(normal, truth.normal)),
      curvature: Math.max(Math.abs(k1 - shape.k1), Math.abs(k2 - shape.k2)),
      direction: shape.k1 === shape.k2 ? 0 : Math.min(turn, 180 - turn),
    };
  });
  const summary = (share) => (name) =>
    quantile(
      trials.map((trial) => trial[name]),
      share,
    );
  return { worst: summary(1), median: summary(0.5) };
}

describe.each(SHAPES)('on a %s', (_, shape) => {
  test.each([0.025, 0.2])('a clean view from %d m is nearly exact', (depth) => {
    const { worst } = errorsOn(shape, { depth, slants: [0, 35] });
    expect(worst('location')).toBeLessThan(1e-5);
    expect(worst('normal')).toBeLessThan(0.5);
    expect(worst('curvature')).toBeLessThan(3);
    expect(worst('direction')).toBeLessThan(2);
  });

  test.each([0.025, 0.2])('a steep view from %d m still gives the place and normal', (depth) => {
    const { worst } = errorsOn(shape, { depth, slants: [55, 75] });
    expect(worst('location')).toBeLessThan(5e-4);
    expect(worst('normal')).toBeLessThan(5);
  });

  test('1 mm of depth noise averages out at 25 mm', () => {
    const { worst, median } = errorsOn(shape, { depth: 0.025, slants: [0, 70], sigma: 0.001 });
    expect(worst('location')).toBeLessThan(3e-4);
    expect(worst('normal')).toBeLessThan(4);
    expect(median('normal')).toBeLessThan(1.6);
    expect(median('curvature')).toBeLessThan(35);
  });

  test('1 mm of depth noise at 20 cm leaves a rough normal', () => {
    const { median } = errorsOn(shape, { depth: 0.2, slants: [0, 70], sigma: 0.001 });
    expect(median('location')).toBeLessThan(5e-4);
    expect(median('normal')).toBeLessThan(12);
  });
});

test('a plane is exact at any slant up to 75°', () => {
  const { worst } = errorsOn(PLANE, { depth: 0.025, slants: [0, 75] });
  expect(worst('normal')).toBeLessThan(0.001);
  expect(worst('curvature')).toBeLessThan(0.01);
});

test('a wider window averages more noise out', () => {
  const random = new Random('wide');
  const state = sense(
    noisy(() => 0.2, 0.001, random),
    { windowRadius: 0.01 },
  );
  expect(toDegrees(angleBetween(state.normal, [0, 0, 1]))).toBeLessThan(2);
});

test.each([
  [0.025, 0.003, 0],
  [0.025, -0.003, 0],
  [0.2, 0.015, 0],
  [0.2, -0.005, 0],
  [0.025, 0.012, 0.001],
  [0.025, -0.012, 0.001],
])(
  'at %d m, a step of %d m beside the centre stays out of the fit (noise %d)',
  (depth, step, sigma) => {
    const random = new Random('step');
    for (const turn of range(8)) {
      const beyond = (a, b) => a * Math.cos(turn) + b * Math.sin(turn) > 2 * CAMERA.pixelPitch;
      const state = sense(noisy((a, b) => depth + (beyond(a, b) ? step : 0), sigma, random));
      expect(toDegrees(angleBetween(state.normal, [0, 0, 1]))).toBeLessThan(sigma ? 20 : 0.001);
      expectClose(state.location, [0, 0, -depth], sigma ? 3e-4 : 1e-7);
    }
  },
);

test('coverage and depths leave out a surface behind or in front', () => {
  for (const other of [0.015, 0.04]) {
    const state = sense((a) => (a > 0.05 ? other : 0.025));
    expectClose(
      FEATURES.slice(1).map((name) => state.feature(name)),
      [0.75, 0.025, 0.025],
      1e-8,
    );
  }
});

test('pixels that saw nothing are ignored, whatever depth they hold', () => {
  const state = sense((a, b) => (a < 0.02 && b < 0.02 ? 0.025 : undefined));
  expectClose([state.normal, state.feature('principalCurvatures')], [0, 0, 1, 0, 0], 1e-6);
});

test('a sliver gets a plane', () => {
  const truth = place(ball(0.05), 0.2, 20, new Random('sliver'));
  const state = sense((a, b) => (Math.abs(b) < CAMERA.pixelPitch ? truth.depthAt(a, b) : NaN));
  expect(state.useState).toBe(true);
  expectClose(state.feature('principalCurvatures'), [0, 0]);
  expect(toDegrees(angleBetween(state.normal, truth.normal))).toBeLessThan(1);
});

test.each([
  [{ width: 33, height: 21, zoom: 10 }, 0.05],
  [{ width: 128, height: 96, zoom: 5 }, 0.05],
  [{ width: 64, height: 64, zoom: 1 }, 0.05],
  [{ width: 64, height: 64, zoom: 10 }, 0.011],
  [{ width: 64, height: 64, zoom: 10 }, 0.6],
])('curvature depends on neither the camera nor the range: %j at %d m', (lens, depth) => {
  const truth = place(cylinder(0.04), depth, 15, new Random('lens'));
  const state = sense(truth.depthAt, { camera: createCamera(lens) });
  expectClose(state.feature('principalCurvatures'), [0, -25], 1);
});
