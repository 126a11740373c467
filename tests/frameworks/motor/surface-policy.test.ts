import { describe, expect, it } from 'vitest';
import { Random } from '../../../frameworks/geometry/random.js';
import { mean, quantile, range, toDegrees } from '../../../frameworks/geometry/scalar.js';
import { angleBetween, distance, negate } from '../../../frameworks/geometry/vector.js';
import { touchObject } from '../../../frameworks/motor/positioning.js';
import { followingCurvature, wandering } from '../../../frameworks/motor/steering.js';
import { SurfacePolicy } from '../../../frameworks/motor/surface-policy.js';
import { reading } from '../memory/readings.js';
import { block, generated, PATCH, RANGE, shareOf, STEERING, World } from './world.js';

const STEP = 0.008;
const CURVATURE = {
  alpha: 0.1,
  pcAlpha: 0.5,
  maxPcBiasSteps: 32,
  minGeneralSteps: 8,
  minHeadingSteps: 12,
  revisitRadius: 3 * STEP,
};
const straightOn = (_, heading) => heading;

const policyWith = (steering) =>
  new SurfacePolicy({
    patch: PATCH,
    range: RANGE,
    stepLength: STEP,
    steering,
    positioning: touchObject(STEERING),
  });
const touching = (asset, y = 0) => new World('surface', asset, [0, y, asset.bounds.max[2] + RANGE]);
const slant = ({ sight, hit }) => toDegrees(angleBetween(negate(sight), hit.normal));

/** The faces of a box that were touched, in order, such as `+z`. */
function facesOf(steps) {
  const faces = steps
    .filter(({ onObject, hit }) => onObject && hit)
    .map(({ hit: { normal } }) => {
      const axis = normal.findIndex((part) => Math.abs(part) > 0.9);
      return `${normal[axis] > 0 ? '+' : '-'}${'xyz'[axis]}`;
    });
  return faces.filter((face, at) => face !== faces[at - 1]);
}

describe('the surface policy', () => {
  it.each(range(3))('keeps its range, faces a ball and steps evenly (seed %i)', (seed) => {
    const steps = touching(generated('ball')).run(
      policyWith(wandering(0.1, new Random(seed))),
      100,
    );
    steps.forEach((step, at) => {
      expect([step.onObject, step.motorOnly]).toEqual([true, undefined]);
      expect(Math.abs(step.hit.distance - RANGE)).toBeLessThan(0.0015);
      // It aims by the last normal, which is 13° behind after 8 mm on this ball.
      expect(slant(step)).toBeLessThan(17);
      if (at > 0)
        expect(Math.abs(distance(step.hit.point, steps[at - 1].hit.point) - STEP)).toBeLessThan(
          0.001,
        );
    });
  });

  it('goes right round a box without searching', () => {
    const steps = touching(generated('box')).run(policyWith(straightOn), 60);
    expect(facesOf(steps).slice(0, 5)).toEqual(['+z', '+y', '-z', '-y', '+z']);
    expect(steps.filter(({ motorOnly }) => motorOnly)).toEqual([]);
  });

  it.each([0.003, 0.0005])(
    'goes round the edges of a plate %f m thick without searching',
    (thickness) => {
      const steps = touching(block(0.1, 0.06, thickness)).run(policyWith(straightOn), 40);
      expect(
        facesOf(steps)
          .filter((face) => face.endsWith('z'))
          .slice(0, 3),
      ).toEqual(['+z', '-z', '+z']);
      expect(steps.filter(({ motorOnly }) => motorOnly)).toEqual([]);
    },
  );

  it('reaches the back of an open sheet', () => {
    const steps = touching(generated('sun_flat'))
      .run(policyWith(straightOn), 20)
      .filter(({ onObject }) => onObject);
    expect(shareOf(steps, ({ position }) => position[2] < 0)).toBeGreaterThan(0.25);
  });

  it.each(['mug', 'bottle', 'box', 'disk'])('stays on the %s and covers much of it', (name) => {
    const asset = generated(name);
    const steps = touching(asset).run(
      policyWith(followingCurvature(CURVATURE, new Random(name))),
      600,
    );
    const contacts = steps.filter(({ onObject, hit }) => onObject && hit);
    expect(contacts.length).toBeGreaterThan(0.8 * steps.length);
    expect(
      quantile(
        contacts.map(({ hit }) => Math.abs(hit.distance - RANGE)),
        0.75,
      ),
    ).toBeLessThan(0.002);
    expect(quantile(contacts.map(slant), 0.5)).toBeLessThan(15);
    const visited = ({ point }) => contacts.some(({ hit }) => distance(hit.point, point) < 0.015);
    expect(shareOf(asset.sampleSurface(200), visited)).toBeGreaterThan(0.6);
  });

  it('swings, goes back, then searches when the object is taken from it', () => {
    const world = touching(generated('ball'));
    const policy = policyWith(straightOn);
    world.run(policy, 3);
    world.simulator.removeAllObjects();
    world.simulator.addObject({ name: 'object', position: [0.3, 0, 0] });
    world.act([]);
    const steps = world.run(policy, 25);
    expect(steps.findIndex(({ motorOnly }) => motorOnly)).toBe(4);
    expect(steps.slice(-10).every(({ onObject, motorOnly }) => onObject && !motorOnly)).toBe(true);
    expect(distance(world.state.location, [0.3, 0, 0])).toBeCloseTo(0.035, 3);
  });

  it('searches at once, and forgets the old edge, after something else has moved it', () => {
    const world = touching(generated('ball'));
    const policy = policyWith(straightOn);
    world.step(policy);
    world.act([{ action: 'move_forward', agentId: 'agent', distance: -0.2 }]);
    expect(world.step(policy, { displaced: true })).toMatchObject({
      motorOnly: true,
      onObject: true,
    });
  });

  it.each(['ball', 'box', 'can', 'mug'])('finds the surface from inside the %s', (name) => {
    const steps = new World('surface', generated(name), [0, 0, -0.015]).run(
      policyWith(straightOn),
      6,
    );
    const { hit } = steps.find(({ onObject }) => onObject);
    expect(Math.abs(hit.distance - RANGE)).toBeLessThan(0.01);
  });

  it('gives up in an empty world, having let nothing be learned', () => {
    const steps = new World('surface', undefined, [0, 0, 0]).run(policyWith(straightOn), 30);
    const end = steps.findIndex(({ finished }) => finished);
    expect(end).toBeGreaterThan(5);
    expect(steps.slice(0, end).every(({ motorOnly }) => motorOnly)).toBe(true);
  });
});

describe('steering', () => {
  it.each(range(3))(
    "by curvature follows a cylinder's axis, then goes round it (seed %i)",
    (seed) => {
      const steering = followingCurvature(
        { ...CURVATURE, maxPcBiasSteps: 8, pcAlpha: 0.3 },
        new Random(seed),
      );
      const world = touching(generated('cylinder'), -0.04);
      let started = false;
      // It starts 60° off the axis.
      const policy = policyWith((state, heading) => {
        const present = started ? heading : [Math.sqrt(0.75), 0.5, 0];
        started = true;
        return steering(state, present);
      });
      const heights = world.run(policy, 16).map(({ hit }) => hit.point[1]);
      const climbs = heights.slice(1).map((height, at) => Math.abs(height - heights[at]) / STEP);
      expect(Math.min(...climbs.slice(1, 7))).toBeGreaterThan(0.98);
      expect(Math.max(...climbs.slice(10))).toBeLessThan(0.1);
    },
  );

  it('by curvature turns away from where it has been', () => {
    const options = { ...CURVATURE, alpha: 0, minHeadingSteps: 0 };
    const headingAfter = (visit, seed) => {
      const steering = followingCurvature(options, new Random(seed));
      steering(visit, [1, 0, 0]);
      return angleBetween(steering(reading([0, 0, 0]), [1, 0, 0]), [1, 0, 0]);
    };
    for (const seed of range(10)) {
      expect(headingAfter(reading([0.015, 0, 0]), seed)).toBeGreaterThan(Math.PI / 4);
      expect(headingAfter(reading([0.05, 0, 0]), seed)).toBe(0);
      expect(headingAfter(reading([0.015, 0, 0], { normal: [0, 0, -1] }), seed)).toBe(0);
    }
  });

  it('by wandering sets off any way, and then turns by up to alpha of a half turn', () => {
    const turns = range(500).map((seed) => {
      const steering = wandering(0.1, new Random('wander', seed));
      return range(2)
        .map(() => steering(reading([0, 0, 0]), [1, 0, 0]))
        .map(([x, y]) => Math.atan2(y, x) / Math.PI);
    });
    for (const [step, most] of [1, 0.1].entries()) {
      const shares = turns.map((pair) => pair[step] / most);
      expect(Math.max(...shares.map(Math.abs))).toBeLessThanOrEqual(1);
      expect(Math.abs(mean(shares.map(Math.abs)) - 0.5)).toBeLessThan(0.05);
      expect(Math.abs(mean(shares))).toBeLessThan(0.1);
    }
  });
});
