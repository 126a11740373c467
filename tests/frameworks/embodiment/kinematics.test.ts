import { Object3D } from 'three';
import { expect, test } from 'vitest';
import { applyAction } from '../../../frameworks/embodiment/kinematics.js';
import { sensorToWorld } from '../../../frameworks/embodiment/proprioception.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { along, FORWARD } from '../../../frameworks/geometry/vector.js';
import { transformPoint } from '../../../frameworks/geometry/pose.js';
import { expectClose, expectSameRotation, toThree } from '../geometry/close.js';

const AGENT = {
  position: [0.1, 1.5, 0.2],
  rotation: fromEuler([20, 130, -40]),
  sensors: {
    patch: { position: [0.01, 0, 0], rotation: fromEuler([10, 0, 0]) },
    viewFinder: { position: [0, 0, 0.03], rotation: fromEuler([-5, 0, 0]) },
  },
};
const TURN = Math.PI / 6;
const location = [1, 2, 3];
const rotation = fromEuler([5, 6, 7]);

const act = (action, fields, agent = AGENT) =>
  applyAction(agent, { action, agentId: 'a', ...fields });

function place(node, pose) {
  node.position.set(...pose.position);
  node.quaternion.copy(toThree(pose.rotation));
  return node;
}

function expectPose(pose, start, move = () => {}) {
  const node = place(new Object3D(), start);
  move(node);
  expectClose(pose.position, node.position);
  expectSameRotation(pose.rotation, node.quaternion);
}

test.each([
  ['move_forward', { distance: 0.3 }, (node) => node.translateZ(-0.3)],
  ['turn_left', { rotationDegrees: 30 }, (node) => node.rotateY(TURN)],
  ['turn_right', { rotationDegrees: 30 }, (node) => node.rotateY(-TURN)],
  [
    'move_tangentially',
    { distance: 0.1, direction: [0, 2, 0] },
    (node) => (node.position.y += 0.2),
  ],
  [
    'orient_horizontal',
    { rotationDegrees: 30, leftDistance: 0.1, forwardDistance: 0.2 },
    (node) => node.translateX(-0.1).rotateY(-TURN).translateZ(-0.2),
  ],
  [
    'orient_vertical',
    { rotationDegrees: 30, downDistance: 0.1, forwardDistance: 0.2 },
    (node) => node.translateY(-0.1).rotateX(TURN).translateZ(-0.2),
  ],
  [
    'set_agent_pose',
    { location, rotation },
    (node) => place(node, { position: location, rotation }),
  ],
  ['set_yaw', { rotationDegrees: 30 }, (node) => node.rotation.set(0, TURN, 0)],
  ['set_agent_pitch', { pitchDegrees: 30 }, (node) => node.rotation.set(TURN, 0, 0)],
])('%s moves the agent as it moves a node of three', (action, fields, move) => {
  const moved = act(action, fields);
  expectPose(moved, AGENT, move);
  expect(moved.sensors).toEqual(AGENT.sensors);
});

test.each([
  ['look_up', { rotationDegrees: 30 }, (node) => node.rotateX(TURN)],
  ['look_down', { rotationDegrees: 30 }, (node) => node.rotateX(-TURN)],
  ['look_up', { rotationDegrees: 170 }, (node) => node.rotation.set(3 * TURN, 0, 0)],
  [
    'look_down',
    { rotationDegrees: 60, constraintDegrees: 30 },
    (node) => node.rotation.set(-TURN, 0, 0),
  ],
  [
    'set_sensor_pose',
    { location, rotation },
    (node) => place(node, { position: location, rotation }),
  ],
  ['set_sensor_rotation', { rotation }, (node) => node.quaternion.copy(toThree(rotation))],
  ['set_sensor_pitch', { pitchDegrees: 30 }, (node) => node.rotation.set(TURN, 0, 0)],
])('%s moves each sensor and not the agent: %j', (action, fields, move) => {
  const moved = act(action, fields);
  expectPose(moved, AGENT);
  for (const [id, start] of Object.entries(AGENT.sensors))
    expectPose(moved.sensors[id], start, move);
});

test('a sensor comes back from looking straight up', () => {
  const up = act('look_up', { rotationDegrees: 200 });
  const back = act(
    'look_down',
    { rotationDegrees: 30 },
    act('look_up', { rotationDegrees: 5 }, up),
  );
  expectSameRotation(back.sensors.patch.rotation, fromEuler([60, 0, 0]));
});

test('a given rotation is normalised', () => {
  const moved = act('set_agent_pose', { location, rotation: { w: 0, x: 0, y: 2, z: 0 } });
  expect(moved.rotation).toEqual({ w: 0, x: 0, y: 1, z: 0 });
});

test('an orient can orbit the point in view', () => {
  const inView = (agent) => transformPoint(agent, along([0, 0, 0], FORWARD, 0.025));
  const slide = 0.025 * Math.tan(TURN);
  const orbit = { rotationDegrees: 30, forwardDistance: 0.025 / Math.cos(TURN) - 0.025 };
  expectClose(inView(act('orient_horizontal', { ...orbit, leftDistance: slide })), inView(AGENT));
  expectClose(inView(act('orient_vertical', { ...orbit, downDistance: slide })), inView(AGENT));
});

test('a sensor rides on its agent', () => {
  const sensor = place(new Object3D(), AGENT.sensors.viewFinder);
  place(new Object3D(), AGENT).add(sensor);
  new Object3D().attach(sensor);
  expectClose(sensorToWorld(AGENT, 'viewFinder').position, sensor.position);
  expectSameRotation(sensorToWorld(AGENT, 'viewFinder').rotation, sensor.quaternion);
});
