import { describe, expect, it } from 'vitest';
import { GoalState } from '../../../frameworks/cmp/goal-state.js';
import { constantSampler } from '../../../frameworks/embodiment/action-samplers.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { NO_ROTATION } from '../../../frameworks/geometry/rotation.js';
import { mean, range, toDegrees } from '../../../frameworks/geometry/scalar.js';
import { angleBetween, distance, negate } from '../../../frameworks/geometry/vector.js';
import { withCheckedJumps } from '../../../frameworks/motor/classic/checked-jumps.js';
import { stepwiseGoodView } from '../../../frameworks/motor/classic/good-view.js';
import {
  averagedHeading,
  curvatureHeading,
  headingVector,
} from '../../../frameworks/motor/classic/headings.js';
import { reversingWalk } from '../../../frameworks/motor/classic/informed-walk.js';
import {
  STEERING_FEATURES,
  SurfaceCycle,
} from '../../../frameworks/motor/classic/surface-cycle.js';
import { classicSensorModule } from '../../../frameworks/sensors/classic/classic-sensor-module.js';
import { reading } from '../memory/readings.js';
import { block, FINDER, generated, PATCH, RANGE, shareOf, World } from './world.js';
import { expectNear } from '../../support/monty-vectors.js';

const viewFinder = { ...FINDER, backdrop: 1 };
const CUBE = block(0.06, 0.06, 0.06);

function finger(asset, position, features = STEERING_FEATURES) {
  const world = new World('surface', asset, position);
  world.sensor = classicSensorModule({
    ...{ id: 'patch', address: PATCH, features, surfaceNormalMethod: 'tls', weightCurvature: true },
    ...{ backdrop: 0.05, feelsOffCenter: true },
  });
  world.act([]);
  return world;
}

const cycle = () =>
  new SurfaceCycle({
    viewFinder,
    range: RANGE,
    stepLength: 0.004,
    heading: () => 1,
    random: new Random(1),
  });
const names = (steps) => steps.map(({ actions }) => actions[0].action);

describe('the surface cycle', () => {
  it('touches a ball, and learns from one frame in four, square to it and 4 mm on', async () => {
    const steps = finger(await generated('ball'), [0.01, 0, 0.1]).run(cycle(), 81);
    expect(names(steps.slice(0, 6))).toEqual([
      'move_forward',
      'orient_horizontal',
      'orient_vertical',
      'move_tangentially',
      'move_forward',
      'orient_horizontal',
    ]);
    const learned = steps.filter(({ motorOnly }) => !motorOnly);
    expect(names(learned)).toEqual(Array(20).fill('orient_vertical'));
    learned.slice(1).forEach(({ hit, sight }, before) => {
      expect(Math.abs(hit.distance - RANGE)).toBeLessThan(0.001);
      expect(toDegrees(angleBetween(negate(sight), hit.normal))).toBeLessThan(4);
      expect(Math.abs(distance(hit.point, learned[before].hit.point) - 0.004)).toBeLessThan(5e-4);
    });
  });

  it('shortens its steps at a sharp edge, and finds the cube again after falling off', () => {
    const steps = finger(CUBE, [0.015, 0, 0.055]).run(cycle(), 60);
    const off = steps.findIndex(({ onObject }) => !onObject);
    expect(names(steps.slice(off, off + 4))).toEqual([
      'move_tangentially',
      'orient_horizontal',
      'orient_vertical',
      'move_tangentially',
    ]);
    expect([steps[off], steps[off + 3]].map(({ actions }) => actions[0].distance)).toEqual([
      0.004, 0.001,
    ]);
    expect(steps.at(-1).hit.distance).toBeCloseTo(RANGE, 3);
  });

  it('circles in steps of 30° until the view finder meets a lost object', () => {
    const steps = finger(block(0.02, 0.06, 0.06), [0.06, 0, 0.1]).run(cycle(), 8);
    const found = names(steps).indexOf('move_forward');
    expect(found).toBeGreaterThan(0);
    for (const step of steps.slice(0, found))
      expect(step).toMatchObject({
        motorOnly: true,
        actions: [{ action: 'orient_horizontal', rotationDegrees: 30 }],
      });
    expect(steps[found].hit.distance).toBeCloseTo(RANGE, 2);
  });

  it('goes on with its search after advancing on a rim that the patch misses', () => {
    // The view finder's centre pixel is half a pixel to the right of the patch's axis.
    const world = finger(CUBE, [-0.0325, 0, 0.2]);
    const policy = cycle();
    const actions = range(40).map(() => policy.step(world).actions[0].action);
    expect(actions.slice(0, 2)).toEqual(['move_forward', 'orient_horizontal']);
    expect(actions).toContain('orient_vertical');
  });

  it('names a feature that it needs and is not sent', () => {
    expect(() => finger(CUBE, [0, 0, 0.055], []).step(cycle())).toThrow('"sensor.features"');
  });
});

describe('headings', () => {
  const OPTIONS = {
    alpha: 0.1,
    pcAlpha: 0.5,
    maxPcBiasSteps: 4,
    minGeneralSteps: 8,
    minHeadingSteps: 0,
    revisitRadius: 0.025,
  };
  /** On a cylinder whose axis is the agent's X. */
  const at = (location, defined = true) =>
    reading(location, {
      direction: [1, 0, 0],
      defined,
      features: { principalCurvaturesLog: [0, -3] },
    });

  it('average to "up" when they are random', () => {
    const rule = averagedHeading(0.1, new Random(1));
    const headings = range(500).map(() => rule());
    expect(mean(headings.map(Math.cos))).toBeGreaterThan(0.85);
    expect(Math.max(...headings)).toBeGreaterThan(0.5);
  });

  it('follow the least curvature, and then the greatest', () => {
    const rule = curvatureHeading(OPTIONS, new Random(1));
    const across = range(8).map((step) =>
      Math.abs(headingVector(rule(at([step, 0, 0]), NO_ROTATION))[0]),
    );
    expectNear(across, [1, 1, 1, 1, 0, 0, 0, 0], 1e-9);
  });

  it('wait for minGeneralSteps after the curvature has been lost', () => {
    const rule = curvatureHeading({ ...OPTIONS, maxPcBiasSteps: 99 }, new Random(1));
    const guided = range(12).map(
      (step) => Math.abs(Math.cos(rule(at([step, 0, 0], step !== 1), NO_ROTATION))) < 1e-9,
    );
    expect(guided).toEqual([true, ...Array(8).fill(false), true, true, true]);
  });

  it.for(range(5))('turn away from a place just visited (seed %i)', (seed) => {
    const next = (revisitRadius) => {
      const rule = curvatureHeading({ ...OPTIONS, revisitRadius }, new Random(seed));
      rule(at([0.01, 0, 0]), NO_ROTATION);
      return headingVector(rule(at([0, 0, 0]), NO_ROTATION))[0];
    };
    expect(next(0.001)).toBeCloseTo(1);
    expect(next(0.025)).toBeLessThan(Math.cos(Math.PI / 4));
  });
});

describe('the distant agent', () => {
  it('takes back each turn that leaves the object', () => {
    const sampler = constantSampler(['look_up', 'look_down', 'turn_left', 'turn_right']);
    const steps = new World('distant', CUBE, [0, 0, 0.2]).run(
      reversingWalk({ agentId: 'agent', sampler, random: new Random(1) }),
      100,
    );
    expect(shareOf(steps, ({ onObject }) => !onObject)).toBeGreaterThan(0.05);
    steps.slice(0, -1).forEach(({ onObject, actions: [turn] }, at) => {
      if (!onObject)
        expect(steps[at + 1]).toMatchObject({
          onObject: true,
          actions: [{ ...turn, rotationDegrees: -5 }],
        });
    });
  });

  const goodView = stepwiseGoodView({
    viewFinder,
    patchId: 'patch',
    goodViewShare: 0.5,
    nearest: 0.03,
    stepLength: 0.01,
  });

  it('walks up until the object fills half of the view, or is 3 cm away', () => {
    // A square of side s fills half of a 90° view from s / √2.
    const [large, small] = [CUBE, block(0.02, 0.02, 0.06)].map((asset) => {
      const world = new World('distant', asset, [0, 0, 0.199]);
      expect(world.position(goodView)).toBe(true);
      return world.view.hit.distance;
    });
    expectNear([large, small], [0.039, 0.029], 1e-6);
  });

  it('aims at an object that is off to one side, and says so if there is none', () => {
    const world = new World('distant', CUBE, [0.05, -0.04, 0.2]);
    expect([world.state.onObject, world.position(goodView), world.state.onObject]).toEqual([
      false,
      true,
      true,
    ]);
    expect(new World('distant', undefined, [0, 0, 0.2]).position(goodView)).toBe(false);
  });
});

describe('a jump', () => {
  function jumpTo(location) {
    const world = new World('distant', CUBE, [0, 0, 0.2]);
    const displacements = [];
    const inner = { step: ({ displaced }) => (displacements.push(displaced), { actions: [] }) };
    const policy = withCheckedJumps(inner, viewFinder, 0.045);
    const goal = new GoalState({
      location,
      poseVectors: [[-1, 0, 0], null, null],
      senderId: 'LM_0',
    });
    const steps = [world.step(policy, { goal: { goal, sensorId: 'patch' } }), world.step(policy)];
    expect(steps[0].pursuing).toBe(goal);
    return { positions: steps.map(({ position }) => position), displacements };
  }

  it('stands if the view finder then sees a surface', () => {
    const { positions, displacements } = jumpTo([0.03, 0, 0]);
    expectNear(
      positions,
      [
        [0.075, 0, 0],
        [0.075, 0, 0],
      ],
      1e-9,
    );
    expect(displacements).toEqual([true]);
  });

  it('is undone if it sees none', () => {
    const { positions, displacements } = jumpTo([0.03, 0.1, 0]);
    expectNear(
      positions,
      [
        [0.075, 0.1, 0],
        [0, 0, 0.2],
      ],
      1e-9,
    );
    expect(displacements).toEqual([]);
  });
});
