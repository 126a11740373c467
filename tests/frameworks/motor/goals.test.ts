import { describe, expect, it } from 'vitest';
import { GoalState } from '../../../frameworks/cmp/goal-state.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { along, normalize, scale, subtract } from '../../../frameworks/geometry/vector.js';
import { sensorToWorld } from '../../../frameworks/embodiment/proprioception.js';
import { withJumps } from '../../../frameworks/motor/jumps.js';
import { MotorSystem } from '../../../frameworks/motor/motor-system.js';
import { expectClose } from '../geometry/close.js';
import { generated, RANGE, World } from './world.js';

const BALL_RADIUS = 0.035;

function wish(location, direction, sensorId = 'patch') {
  const poseVectors = direction && [direction, null, null];
  return { goal: { sensorId, goal: new GoalState({ senderId: 'lm', location, poseVectors }) } };
}

/** Gives the same command always, and keeps its inputs. */
function spyPolicy(command = { actions: [] }) {
  const inputs = [];
  return { inputs, step: (input) => (inputs.push(input), command) };
}

function jumper(type = 'distant') {
  const inner = spyPolicy();
  const world = new World(type, generated('ball'), [0, 0, 0.2]);
  if (type === 'distant') world.act([{ action: 'look_up', agentId: 'agent', rotationDegrees: 5 }]);
  return { inner, world, policy: withJumps(inner, { agentId: 'agent', range: RANGE }) };
}

describe('jumps', () => {
  it('face any point of a ball from the range, in one step', () => {
    const { world, policy, inner } = jumper();
    const random = new Random('jumps');
    for (const normal of [[0, 1, 0], [0, -1, 0], ...range(20).map(() => random.direction())]) {
      const extras = wish(scale(normal, BALL_RADIUS), scale(normal, -3));
      const { position, sight, pursuing, onObject } = world.step(policy, extras);
      expectClose([position, sight], [scale(normal, BALL_RADIUS + RANGE), scale(normal, -1)], 1e-7);
      expect([pursuing, onObject]).toEqual([extras.goal.goal, true]);
    }
    expect(inner.inputs).toEqual([]);
  });

  it('bring the named sensor to the goal, wherever it sits on the agent', () => {
    const { world, policy } = jumper('surface');
    world.step(policy, wish([BALL_RADIUS, 0, 0], [-1, 0, 0], 'finder'));
    expectClose(sensorToWorld(world.percept.proprioception.agent, 'finder').position, [
      BALL_RADIUS + RANGE,
      0,
      0,
    ]);
  });

  it('approach along the present line of sight when the goal leaves the direction free', () => {
    const { world, policy } = jumper();
    const point = [0.021, 0, 0.028];
    const sight = normalize(subtract(point, [0, 0, 0.2]));
    expectClose(world.step(policy, wish(point, null)).position, along(point, sight, -RANGE));
  });

  it('tell the policy, once, that it has been moved', () => {
    const { world, policy, inner } = jumper();
    world.step(policy);
    const landed = world.step(policy, wish([0, 0, -BALL_RADIUS], [0, 0, 1]));
    world.run(policy, 2);
    expect(inner.inputs.map(({ displaced }) => displaced)).toEqual([false, true, false]);
    expect(world.view.position).toEqual(landed.position);
  });

  it.each([1, 3])(
    'are undone after %i that find nothing, back to the last that found the object',
    (misses) => {
      const { world, policy, inner } = jumper();
      for (const first of [undefined, wish([BALL_RADIUS, 0, 0], [-1, 0, 0])]) {
        const before = world.step(policy, first);
        for (const miss of range(misses))
          expect(world.step(policy, wish([1 + miss, 0, 0], [1, 0, 0])).onObject).toBe(false);
        const after = world.step(policy);
        expect(after).toMatchObject({ motorOnly: true, onObject: true });
        expectClose([after.position, after.sight], [before.position, before.sight]);
      }
      expect(inner.inputs).toHaveLength(1);
    },
  );

  it('leave a goal without a location to the policy', () => {
    const { world, policy, inner } = jumper();
    expect(world.step(policy, wish(null, [1, 0, 0])).pursuing).toBeUndefined();
    expect(inner.inputs).toHaveLength(1);
  });
});

describe('MotorSystem', () => {
  const STATES = new Map([
    ['eye', 'what the eye saw'],
    ['finger', 'what the finger felt'],
  ]);
  const systemOf = (left, right) =>
    new MotorSystem([
      { agentId: 'left', policy: left, guideId: 'eye' },
      { agentId: 'right', policy: right, guideId: 'finger' },
    ]);
  const goal = (agentId, senderId, confidence, useState = true) => ({
    agentId,
    sensorId: 'patch',
    goal: new GoalState({ senderId, confidence, useState }),
  });

  it('offers each agent its own State and most confident usable goal, the first of equals', () => {
    const [left, right] = [spyPolicy(), spyPolicy()];
    const system = systemOf(left, right);
    system.step({}, STATES, [
      goal('left', 'a', 0.2),
      goal('left', 'b', 0.7),
      goal('left', 'c', 0.7),
      goal('left', 'd', 1, false),
      goal('right', 'e', 0),
    ]);
    system.step({}, STATES, [goal('right', 'f', 1)]);
    const offered = ({ inputs }) => inputs.map((input) => input.goal?.goal.senderId);
    expect([offered(left), offered(right)]).toEqual([
      ['b', undefined],
      ['e', 'f'],
    ]);
    expect([left.inputs[0].state, right.inputs[0].state]).toEqual([...STATES.values()]);
  });

  it("joins the agents' actions, remembers each command, and finishes when all have", () => {
    const [first, second] = [
      { actions: ['a', 'b'], finished: true },
      { actions: ['c'], motorOnly: true },
    ];
    const system = systemOf(spyPolicy(first), spyPolicy(second));
    expect([system.lastCommand('left'), system.finished]).toEqual([{ actions: [] }, false]);
    expect(system.step({}, STATES, [])).toEqual(['a', 'b', 'c']);
    expect([system.lastCommand('right'), system.finished]).toEqual([second, false]);
    second.finished = true;
    system.step({}, STATES, []);
    expect(system.finished).toBe(true);
  });

  it('names a guide that sent no State', () => {
    expect(() => systemOf(spyPolicy(), spyPolicy()).step({}, new Map([['eye', {}]]), [])).toThrow(
      /"right".*"finger"/,
    );
  });
});
