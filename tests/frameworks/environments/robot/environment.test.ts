import { BoxGeometry, PlaneGeometry } from 'three';
import { describe, expect, it, onTestFinished } from 'vitest';
import { GoalState } from '../../../../frameworks/cmp/goal-state.js';
import { centerPixel } from '../../../../frameworks/embodiment/camera.js';
import { checkEnvironment } from '../../../../frameworks/environments/conformance.js';
import { HOME } from '../../../../frameworks/environments/robot/arm.js';
import { ReachingPolicy } from '../../../../frameworks/environments/robot/reaching-policy.js';
import { RealRobotsEnvironment } from '../../../../frameworks/environments/robot/real-robots-environment.js';
import { withoutTable } from '../../../../frameworks/environments/robot/table.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { fromEuler } from '../../../../frameworks/geometry/rotation.js';
import { distance } from '../../../../frameworks/geometry/vector.js';
import { InputError } from '../../../../frameworks/input/input-error.js';
import { ObjectAsset } from '../../../../frameworks/simulator/object-asset.js';

const red = (geometry) =>
  new ObjectAsset({
    parts: [{ positions: geometry.toNonIndexed().attributes.position.array, color: [1, 0, 0] }],
  });
const ASSETS = {
  cube: red(new BoxGeometry(0.06, 0.06, 0.06)),
  tower: red(new BoxGeometry(0.05, 0.25, 0.05)),
  sheet: red(new PlaneGeometry(0.1, 0.1)),
};
const create = () => RealRobotsEnvironment.create({ assets: (name) => ASSETS[name] });
const agentId = 'agent_id_0';
const DOWN = fromEuler([-90, 0, 0]);

async function robotWith(...objects) {
  const robot = await create();
  onTestFinished(() => robot.close());
  for (const object of objects) robot.addObject(object);
  robot.reset();
  return robot;
}

function repeat(robot, command, times) {
  for (let time = 1; time < times; time++) robot.control({ ...command, render: false });
  return robot.control({ ...command, render: false });
}

const grip = (y, gripperCommand) => ({
  cartesianCommand: { position: [0, y, 0.55], rotation: DOWN },
  gripperCommand,
});
const moveTo = (location, rotation = DOWN) => [
  { action: 'set_agent_pose', agentId, location, rotation },
];

describe('RealRobotsEnvironment', () => {
  it('conforms', () => checkEnvironment(create, { object: { name: 'cube' } }));

  it('lets a tilted cube fall flat on the table, and takes a flat mesh', async () => {
    const robot = await robotWith(
      { name: 'cube', rotation: fromEuler([20, 10, 30]) },
      { name: 'sheet', position: [0.3, 0, 0.5], rotation: fromEuler([60, 0, 0]) },
    );
    const [cube, sheet] = robot.objectPoses();
    expect(cube.position[1]).toBeCloseTo(0.03, 3);
    expect(Math.abs(sheet.position[1])).toBeLessThan(0.002);
  });

  it('lets what is beyond the edge fall to the floor', async () => {
    const robot = await robotWith({ name: 'cube', position: [0.6, 0, 0.5] });
    expect(robot.objectPoses()[0].position[1]).toBeCloseTo(-0.72, 2);
  });

  it('reports nine joints, four touches and two images', async () => {
    const robot = await robotWith({ name: 'cube' });
    const first = robot.observe();
    expect(first).toMatchObject({ reward: 0, done: false, info: null, touchSensors: [0, 0, 0, 0] });
    first.jointPositions.forEach((angle, at) => expect(angle).toBeCloseTo(HOME[at], 2));
    const isRed = (image, row, column) => image[3 * (320 * row + column) + 1] === 0;
    expect(first.retina).toHaveLength(240 * 320 * 3);
    expect([isRed(first.retina, 120, 160), isRed(first.retina, 120, 214)]).toEqual([true, false]);
    expect(first.goal.some(Boolean)).toBe(false);
    // From 1.24 m, 0.2 m is 55 pixels.
    robot.setGoal([{ name: 'cube', position: [0.2, 0, 0.55] }]);
    const { goal } = robot.control(HOME);
    expect([isRed(goal, 120, 160), isRed(goal, 120, 214)]).toEqual([false, true]);
  });

  it('turns joints at a limited speed, and no farther than their limits', async () => {
    const robot = await robotWith();
    const jointCommand = [9, 0, 0, 0, 0, 0, 0, 0.2, 1.5];
    expect(robot.control(jointCommand).jointPositions[0]).toBeCloseTo(1.3 * 0.05, 2);
    const { jointPositions } = repeat(robot, { jointCommand }, 60);
    [(170 * Math.PI) / 180, 0, 0, 0, 0, 0, 0, 0.2, 0.4].forEach((angle, at) =>
      expect(jointPositions[at]).toBeCloseTo(angle, 2),
    );
  });

  it('feels a cube between its fingertips, lifts it, and drops it', async () => {
    const robot = await robotWith({ name: 'cube' });
    repeat(robot, grip(0.2, [1, 1]), 40);
    expect(repeat(robot, grip(0.045, [1, 1]), 20).touchSensors).toEqual([0, 0, 0, 0]);
    const { touchSensors, jointPositions } = repeat(robot, grip(0.045, [0.25, 0.35]), 30);
    // Its 2 N·m, at about 0.12 m from the knuckle.
    for (const tip of [1, 3]) expect(touchSensors[tip]).toBeGreaterThan(8);
    expect(Math.max(...touchSensors)).toBeLessThan(35);
    expect(jointPositions[7]).toBeGreaterThan(0.3);
    expect(robot.proprioception()[agentId].touch).toEqual(touchSensors);
    repeat(robot, grip(0.245, [0.25, 0.35]), 30);
    expect(robot.objectPoses()[0].position[1]).toBeGreaterThan(0.2);
    expect(repeat(robot, grip(0.245, [1, 1]), 40).touchSensors).toEqual([0, 0, 0, 0]);
    expect(robot.objectPoses()[0].position[1]).toBeCloseTo(0.03, 2);
  });

  it('stops short of the table, and can leave again', async () => {
    const robot = await robotWith();
    for (const fingers of [
      [0, 0],
      [Math.PI / 2, 0],
    ]) {
      const jointCommand = [0, 2, 0, 1.2, 0, 0.6, 0, ...fingers];
      expect(repeat(robot, { jointCommand }, 60).info).toBe('blocked');
      expect(robot.proprioception()[agentId].position[1]).toBeGreaterThan(0);
      expect(repeat(robot, { jointCommand: HOME }, 40).jointPositions[1]).toBeCloseTo(HOME[1], 6);
    }
  });

  it('pushes a cube in a macro action, and declines one beyond its reach', async () => {
    const robot = await robotWith({ name: 'cube' });
    expect(
      robot.control({
        macroAction: [
          [0, 0.55],
          [0, 2],
        ],
      }).info,
    ).toBe('declined');
    expect(
      robot.control({
        macroAction: [
          [-0.12, 0.55],
          [0.1, 0.55],
        ],
      }).info,
    ).toBe('moved');
    expect(distance(robot.objectPoses()[0].position, [0.142, 0.03, 0.55])).toBeLessThan(0.03);
  });

  it('sees with its wrist what its proprioception predicts', async () => {
    const robot = await robotWith({ name: 'cube' });
    const { wrist } = robot.step(moveTo([0, 0.25, 0.55]))[agentId];
    expect(wrist.depthImage().depth[centerPixel(wrist.camera)]).toBeCloseTo(0.19, 3);
    const above = withoutTable(wrist, robot.proprioception()[agentId]).depthImage().valid;
    const side = 0.06 / 0.19 / wrist.camera.pixelPitch;
    expect(above.filter(Boolean).length / side ** 2).toBeCloseTo(1, 1);
  });

  it('stays put when a pose is out of reach or in an object', async () => {
    const robot = await robotWith({ name: 'tower' });
    for (const location of [
      [0, 0.3, 1.5],
      [0, 0.2, 0.55],
    ]) {
      robot.step(moveTo(location));
      expect(robot.observe(false).info).toBe('declined');
      expect(robot.proprioception()[agentId].joints.slice(0, 7)).toEqual(HOME.slice(0, 7));
    }
  });

  it('refuses what is no command, and any use once it is closed', async () => {
    const robot = await robotWith();
    for (const command of [[1, 2], HOME.with(3, NaN), { macroAction: [[0, 0]] }, {}, null])
      expect(() => robot.control(command)).toThrow(InputError);
    expect(() => robot.step(moveTo([NaN, 0, 0]))).toThrow(/not finite/);
    robot.close();
    expect(() => robot.reset()).toThrow(/closed/);
  });
});

describe('ReachingPolicy', () => {
  const patch = { agentId, sensorId: 'wrist' };
  const perceive = (robot, actions) => ({
    observations: robot.step(actions),
    proprioception: robot.proprioception(),
  });
  const state = { onObject: false };
  const wish = (location, direction) => ({
    sensorId: 'wrist',
    goal: new GoalState({ location, poseVectors: [direction, null, null], senderId: 'LM_0' }),
  });

  it('puts the camera on a side that a goal names, and declines the underside', async () => {
    const robot = await robotWith({ name: 'cube' });
    const policy = new ReachingPolicy({ patch, random: new Random(1) });
    const side = wish([0.03, 0.04, 0.55], [-1, 0, 0]);
    const command = policy.step({ state, percept: perceive(robot, []), goal: side });
    expect(command.pursuing).toBe(side.goal);
    const percept = perceive(robot, command.actions);
    const { wrist } = percept.observations[agentId];
    expect(wrist.depthImage().depth[centerPixel(wrist.camera)]).toBeCloseTo(
      distance(percept.proprioception[agentId].position, side.goal.location),
      2,
    );
    const instead = policy.step({ state, percept, goal: wish([0, 0, 0.55], [0, 1, 0]) });
    expect(instead.pursuing).toBeUndefined();
    expect(instead.actions).toHaveLength(1);
  });

  it('looks elsewhere after two goals at which it found nothing', async () => {
    const percept = perceive(await robotWith({ name: 'cube' }), []);
    const policy = new ReachingPolicy({ patch, random: new Random(1) });
    const goal = wish([0, 0.1, 0.55], [0, -1, -0.2]);
    const taken = [1, 2, 3, 4].map(() => !!policy.step({ state, percept, goal }).pursuing);
    expect(taken).toEqual([true, true, false, true]);
  });

  it('goes all round a tower without touching it', async () => {
    const robot = await robotWith({ name: 'tower' });
    const policy = new ReachingPolicy({ patch, random: new Random(2) });
    const [before] = robot.objectPoses();
    let percept = perceive(robot, []);
    const quarters = new Set();
    for (let step = 0; step < 40; step++) {
      percept = perceive(robot, policy.step({ state, percept }).actions);
      expect(robot.observe(false).info).toBe('moved');
      const [x, , z] = percept.proprioception[agentId].position;
      quarters.add(`${x > 0} ${z > 0.55}`);
    }
    expect(quarters.size).toBe(4);
    expect(robot.objectPoses()).toEqual([before]);
  });

  it('finishes at a bare table', async () => {
    const policy = new ReachingPolicy({ patch, random: new Random(3) });
    expect(policy.step({ state, percept: perceive(await robotWith(), []) }).finished).toBe(true);
  });
});
