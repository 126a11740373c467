import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GreedyGeodesicFollower, WalkingAgent } from '../../../../experiments/navigation.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { aboutAxis } from '../../../../frameworks/geometry/rotation.js';
import { range, toRadians } from '../../../../frameworks/geometry/scalar.js';
import { Y_AXIS } from '../../../../frameworks/geometry/vector.js';
import { steppingActions } from '../../../../frameworks/simulator/navigation/walking/walking-agent.js';
import { COURTYARD, floor, navMeshOf, serpentine } from './floors.js';

const courtyard = await navMeshOf(COURTYARD);
const heading = (degrees) => aboutAxis(Y_AXIS, toRadians(degrees));
const left = (mesh, agent, goal) => mesh.findPath(agent.pose.position, goal).geodesicDistance;

function stepByStep(follower, agent, goal) {
  const keys = [];
  do {
    keys.push(follower.nextActionAlong(goal));
    if (keys.at(-1) !== null) agent.act(keys.at(-1));
  } while (keys.at(-1) !== null && keys.length < 2000);
  return keys;
}

test("it answers in the agent's own keys and amounts, and planning leaves the agent alone", () => {
  const actionSpace = {
    w: { name: 'move_forward', amount: 1 },
    a: { name: 'turn_left', amount: 45 },
    d: { name: 'turn_right', amount: 30 },
  };
  const agent = new WalkingAgent(courtyard, { position: [5, 0, 1], actionSpace });
  const plan = (goal, options) =>
    new GreedyGeodesicFollower(courtyard, agent, options).findPath(goal);
  expect(plan([2, 0, 1])).toEqual(['a', 'a', 'w', 'w', 'w', null]);
  expect(plan([7, 0, 1], { stopKey: 'x', rightKey: 'noisy' })).toEqual([
    'noisy',
    'noisy',
    'noisy',
    'w',
    'w',
    'x',
  ]);
  expect(plan([7, 0, 1], { goalRadius: 2.1 })).toEqual([null]);
  expect(agent.pose.position).toEqual([5, 0, 1]);
});

test('any gait reaches any goal, step by step and by the whole path', () => {
  const gait = fc.record({
    step: fc.constantFrom(0.15, 0.25, 0.6),
    turn: fc.constantFrom(10, 25, 45, 90),
    sliding: fc.boolean(),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(gait, ({ step, turn, sliding, seed }) => {
      const random = new Random(seed);
      const island = courtyard.getIsland([1, 0, 1]);
      const [position, goal] = [0, 1].map(() => courtyard.randomNavigablePoint(random, island));
      const setup = {
        position,
        sliding,
        rotation: heading(random.uniform(0, 360)),
        actionSpace: steppingActions(step, turn),
      };
      const [first, second] = [0, 1].map(() => new WalkingAgent(courtyard, setup));
      for (const key of new GreedyGeodesicFollower(courtyard, first).findPath(goal).slice(0, -1))
        first.act(key);
      expect(
        stepByStep(new GreedyGeodesicFollower(courtyard, second), second, goal).at(-1),
      ).toBeNull();
      for (const agent of [first, second])
        expect(left(courtyard, agent, goal)).toBeLessThan(0.75 * step);
    }),
    { seed: 3, numRuns: 60 },
  );
});

test('it searches for a way when no single stride gains', async () => {
  // Steps of a metre overshoot a goal that is 0.4 m away, in every direction.
  const agent = new WalkingAgent(courtyard, {
    position: [1.5, 0, 8.5],
    actionSpace: steppingActions(1, 10),
  });
  const goal = [1.5, 0, 8.1];
  const keys = stepByStep(
    new GreedyGeodesicFollower(courtyard, agent, { goalRadius: 0.05 }),
    agent,
    goal,
  );
  expect(keys.filter((key) => key === 'move_forward').length).toBeGreaterThan(1);
  expect(left(courtyard, agent, goal)).toBeLessThan(0.05);
});

test('a path may take more than 5000 actions', async () => {
  const maze = await navMeshOf(serpentine(30));
  const agent = new WalkingAgent(maze, {
    position: [0.5, 0, 0.5],
    actionSpace: steppingActions(0.02, 30),
  });
  const keys = new GreedyGeodesicFollower(maze, agent).findPath([58.5, 0, 0.5]);
  for (const key of keys.slice(0, -1)) agent.act(key);
  expect(keys.length).toBeGreaterThan(5000);
  expect(left(maze, agent, [58.5, 0, 0.5])).toBeLessThan(0.015);
});

test('an agent whose turns overshoot thrashes, until the follower commits to a plan', () => {
  const run = (options) => {
    const real = new WalkingAgent(courtyard, {
      position: [1.5, 0, 9],
      rotation: heading(20),
      actionSpace: steppingActions(0.25, 40),
    });
    const believed = {
      actionSpace: steppingActions(),
      get pose() {
        return real.pose;
      },
    };
    const follower = new GreedyGeodesicFollower(courtyard, believed, options);
    return range(30).map(() => {
      const key = follower.nextActionAlong([1.5, 0, 1]);
      real.act(key);
      return key;
    });
  };
  expect(run({ fixThrashing: false })).not.toContain('move_forward');
  expect(run({}).indexOf('move_forward')).toBeGreaterThanOrEqual(16);
  expect(run({ thrashingThreshold: 4 }).slice(0, 8)).toContain('move_forward');
});

test.each([
  [[40, 0, 1], [1, 0, 1], 'start_off_navmesh', 'The start (40, 0, 1) is off the navmesh'],
  [[4.5, 0, 4.5], [1, 0, 1], 'start_off_navmesh', 'The nearest point on it is (3, '],
  [[1, 0, 1], [1, 0, 40], 'goal_off_navmesh', 'The goal (1, 0, 40) is off the navmesh'],
  [[1, 0, 1], [13, 0, 1], 'unreachable', 'on island'],
])('from %j to %j fails as %s', (position, goal, reason, words) => {
  const follower = new GreedyGeodesicFollower(courtyard, new WalkingAgent(courtyard, { position }));
  const failure = expect.objectContaining({
    name: 'GreedyFollowerError',
    reason,
    message: expect.stringContaining(words),
  });
  expect(() => follower.findPath(goal)).toThrow(failure);
  expect(() => follower.nextActionAlong(goal)).toThrow(failure);
});

test('an agent that cannot get there is told that it is stuck', async () => {
  const room = await navMeshOf([floor(0, 0, 4, 4)]);
  const agent = new WalkingAgent(room, {
    position: [1, 0, 1],
    actionSpace: steppingActions(0.5, 180),
  });
  expect(() => new GreedyGeodesicFollower(room, agent).findPath([3, 0, 1])).toThrow(
    /stuck at .* turns of 180°/,
  );
  const legless = { pose: agent.pose, actionSpace: {} };
  expect(() => new GreedyGeodesicFollower(room, legless)).toThrow('no move_forward action');
});
