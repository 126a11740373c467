import { describe, expect, it } from 'vitest';
import { constantSampler, uniformSampler } from '../../../frameworks/embodiment/action-samplers.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { facing, yawAndPitch } from '../../../frameworks/geometry/rotation.js';
import { range, toDegrees } from '../../../frameworks/geometry/scalar.js';
import {
  informedPolicy,
  randomWalkPolicy,
  spiralPolicy,
} from '../../../frameworks/motor/distant-policies.js';
import { getGoodView, touchObject } from '../../../frameworks/motor/positioning.js';
import { expectClose } from '../geometry/close.js';
import { block, FINDER, generated, RANGE, shareOf, STEERING, World } from './world.js';

const SACCADES = ['look_up', 'turn_left', 'look_down', 'turn_right'];
const GOOD_VIEW = { ...STEERING, goodViewShare: 0.5, farthest: 0.2 };
const walk = (seed, sampler = constantSampler(SACCADES)) => ({
  agentId: 'agent',
  sampler,
  random: new Random(seed),
});

describe('the random walk', () => {
  it.each([0, 0.05, 0.5, 1])('draws a new action on %f of its steps', (frequency) => {
    const policy = randomWalkPolicy(walk(1, uniformSampler(SACCADES)), frequency);
    const amounts = range(5001).map(() => policy.step({}).actions[0].rotationDegrees);
    const switches = shareOf(range(5000), (at) => amounts[at] !== amounts[at + 1]);
    expect(Math.abs(switches - frequency)).toBeLessThanOrEqual(
      4 * Math.sqrt((frequency * (1 - frequency)) / 5000),
    );
  });

  it('walks off the object and does not care', () => {
    const steps = new World('distant', generated('ball'), [0, 0, 0.25]).run(
      randomWalkPolicy(walk(1), 0),
      10,
    );
    expect(steps.map(({ onObject }) => onObject)).toEqual([true, ...Array(9).fill(false)]);
  });
});

describe('the informed policy', () => {
  it.each(['mug', 'bottle', 'ball'])('takes back at once each step that leaves the %s', (name) => {
    const steps = new World('distant', generated(name), [0, 0, 0.15]).run(
      informedPolicy(walk(name), getGoodView(GOOD_VIEW)),
      300,
    );
    const misses = range(299).filter((at) => at > 0 && !steps[at].onObject);
    expect(misses.length).toBeGreaterThan(5);
    for (const at of misses) {
      expect(steps[at + 1].onObject).toBe(true);
      expectClose(steps[at + 1].sight, steps[at - 1].sight);
    }
    expect(
      new Set(steps.map(({ sight }) => sight.map((part) => Math.round(100 * part)).join())).size,
    ).toBeGreaterThan(15);
  });

  it('searches when going back does not help, and then walks on', () => {
    const world = new World('distant', generated('ball'), [0, 0, 0.15]);
    const policy = informedPolicy(walk(1), getGoodView(GOOD_VIEW));
    world.step(policy);
    world.simulator.removeAllObjects();
    world.simulator.addObject({ name: 'object', position: [0.1, 0, 0] });
    world.act([]);
    expect(
      world.run(policy, 3).map(({ onObject, motorOnly = false }) => [onObject, motorOnly]),
    ).toEqual([
      [false, false],
      [true, true],
      [true, false],
    ]);
  });
});

describe('the spiral scan', () => {
  function scan(degrees) {
    const steps = new World('distant', generated('ball'), [0, 0, 0.2]).run(
      spiralPolicy('agent', degrees),
      320,
    );
    return steps.slice(
      0,
      steps.findIndex(({ finished }) => finished),
    );
  }

  it('runs up, left, down and right in legs of 1, 1, 2, 2, … until one would span 90°', () => {
    const legs = range(34).flatMap((leg) => Array(1 + (leg >> 1)).fill(SACCADES[leg % 4]));
    // Monty takes one step more, 307: the first of the leg that would span 90°.
    expect(legs).toHaveLength(306);
    expect(scan(5).map(({ actions }) => actions)).toEqual(
      legs.map((action) => [{ action, agentId: 'agent', rotationDegrees: 5 }]),
    );
    expect(scan(30)).toHaveLength(6);
  });

  it('looks in each direction once, out to 45°', () => {
    const angles = scan(5).map(({ sight }) =>
      Object.values(yawAndPitch(sight)).map((angle) => Math.round(toDegrees(angle))),
    );
    expect(new Set(angles.map(String)).size).toBe(306);
    expect([Math.min(...angles.flat()), Math.max(...angles.flat())]).toEqual([-40, 45]);
  });
});

describe('positioning', () => {
  const filled = ({ simulator }) => shareOf([...simulator.semanticImage(FINDER)], (id) => id > 0);

  it('for a good view approaches until the object fills the share asked for', () => {
    const world = new World('distant', block(0.1, 0.1, 0.01), [0, 0, 0.15]);
    expect(world.position(getGoodView(GOOD_VIEW))).toBe(true);
    expect(Math.abs(filled(world) - 0.5)).toBeLessThan(0.08);
  });

  it('for a good view stops at its range from a small object, and within reach of a large one', () => {
    const ends = [0.02, 2].map((side) => {
      const world = new World('distant', block(side, side, 0.01), [0, 0, 0.3]);
      world.position(getGoodView(GOOD_VIEW));
      return world.view.hit.distance;
    });
    expectClose(ends, [RANGE, 0.2], 0.001);
  });

  it.each(['mug', 'bottle', 'disk', 'box'])(
    'finds the %s from any side, facing any way',
    (name) => {
      const random = new Random('starts', name);
      for (let trial = 0; trial < 15; trial++) {
        const start = [random.direction().map((part) => 0.15 * part), facing(random.direction())];
        const [eye, finger] = ['distant', 'surface'].map(
          (type) => new World(type, generated(name), ...start),
        );
        expect([
          eye.position(getGoodView(GOOD_VIEW)),
          finger.position(touchObject(STEERING)),
        ]).toEqual([true, true]);
        expect([eye.state.onObject, finger.state.onObject]).toEqual([true, true]);
        expect(finger.view.hit.distance).toBeCloseTo(RANGE, 4);
      }
    },
  );

  it('backs out of an object far larger than its range', () => {
    const world = new World('surface', block(1, 1, 1), [0, 0, 0]);
    expect(world.position(touchObject(STEERING))).toBe(true);
    expect(world.view.position[2]).toBeCloseTo(0.5 + RANGE, 3);
  });

  it('says so when there is nothing to find', () => {
    expect(new World('distant', undefined, [0, 0, 0]).position(getGoodView(GOOD_VIEW))).toBe(false);
  });
});
