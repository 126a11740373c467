import { BoxGeometry } from 'three';
import { describe, expect, it } from 'vitest';
import { ACTION_SPACES } from '../../../frameworks/embodiment/actions.js';
import { sensorToWorld } from '../../../frameworks/embodiment/proprioception.js';
import { fromEuler, rotate } from '../../../frameworks/geometry/rotation.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { Simulator } from '../../../frameworks/simulator/simulator.js';
import { assetOf, EYE, trianglesOf } from './shapes.js';

/** Its face is the plane z = 0. */
const WALL = { name: 'wall', position: [0, 0, -0.5], scale: [100, 100, 1] };
const cube = assetOf(trianglesOf(new BoxGeometry(1, 1, 1)));
const EVERY_ACTION = [...new Set(Object.values(ACTION_SPACES).flat())];
const FINDER = { agentId: 'agent', sensorId: 'finder' };
const pixel = { width: 1, height: 1 };

function create() {
  const sensors = [
    { id: 'eye', ...pixel },
    { id: 'finder', ...pixel, position: [0, 0, 0.5] },
  ];
  const simulator = new Simulator({
    agents: [
      { id: 'agent', position: [0, 0, 2], actionSpace: EVERY_ACTION, sensors },
      {
        id: 'other',
        position: [0, 0, -4],
        rotation: fromEuler([0, 180, 0]),
        actionSpace: ACTION_SPACES.distant,
        sensors,
      },
    ],
    assets: () => cube,
  });
  simulator.addObject(WALL);
  return simulator;
}

const depthOf = (observation) => observation.depthImage().depth[0];
const forward = (distance, agentId = 'agent') => ({ action: 'move_forward', agentId, distance });
const close = (vector) => vector.map((value) => expect.closeTo(value, 9));

describe('actions', () => {
  const sine = Math.sqrt(3) / 2;
  const [left, right, up, down] = [
    [-sine, 0, -0.5],
    [sine, 0, -0.5],
    [0, sine, -0.5],
    [0, -sine, -0.5],
  ];
  const turn = { rotationDegrees: 60 };
  const placement = { location: [1, 2, 3], rotation: fromEuler([0, 60, 0]) };
  const outcomes = {
    move_forward: [{ distance: 0.5 }, [0, 0, 1.5], [0, 0, -1]],
    turn_left: [turn, [0, 0, 2], left],
    turn_right: [turn, [0, 0, 2], right],
    look_up: [turn, [0, 0, 2], up],
    look_down: [{ rotationDegrees: 80, constraintDegrees: 60 }, [0, 0, 2], down],
    move_tangentially: [{ distance: 2, direction: [0.6, 0, 0.8] }, [1.2, 0, 3.6], [0, 0, -1]],
    orient_horizontal: [
      { ...turn, leftDistance: 3, forwardDistance: 1 },
      [sine - 3, 0, 1.5],
      right,
    ],
    orient_vertical: [{ ...turn, downDistance: 3, forwardDistance: 1 }, [0, sine - 3, 1.5], up],
    set_agent_pose: [placement, [1, 2, 3], left],
    set_sensor_pose: [placement, [1, 2, 5], left],
    set_sensor_rotation: [{ rotation: placement.rotation }, [0, 0, 2], left],
    set_yaw: [turn, [0, 0, 2], left],
    set_agent_pitch: [{ pitchDegrees: 60 }, [0, 0, 2], up],
    set_sensor_pitch: [{ pitchDegrees: -60 }, [0, 0, 2], down],
  };

  it.each(EVERY_ACTION)('%s moves the sensor, and what it sees', (action) => {
    const [fields, position, gaze] = outcomes[action];
    const simulator = create();
    const seen = simulator.step([{ action, agentId: 'agent', ...fields }]);
    const pose = sensorToWorld(simulator.proprioception().agent, 'eye');
    expect(pose.position).toEqual(close(position));
    expect(rotate(pose.rotation, [0, 0, -1])).toEqual(close(gaze));
    expect(depthOf(seen.agent.eye)).toBeCloseTo(position[2] / -gaze[2], 5);
    expect(depthOf(seen.other.eye)).toBeCloseTo(3, 5);
  });

  it.each([
    [{ action: 'set_yaw', agentId: 'other', rotationDegrees: 5 }, '"other" cannot set_yaw'],
    [forward(1, 'agnt'), 'Did you mean "agent"?'],
    [forward(NaN), 'no finite pose'],
  ])('refuses %o, and then moves nothing', (action, message) => {
    const simulator = create();
    const before = structuredClone(simulator.proprioception());
    expect(() => simulator.step([forward(1), action])).toThrow(message);
    expect(simulator.proprioception()).toEqual(before);
  });

  it('are applied in order, to each agent, until a reset', () => {
    const simulator = create();
    const jump = {
      action: 'set_agent_pose',
      agentId: 'agent',
      location: [0, 0, 9],
      rotation: fromEuler([0, 0, 0]),
    };
    const depths = ({ agent, other }) => [agent.eye, agent.finder, other.eye].map(depthOf);
    expect(depths(simulator.step([jump, forward(1), forward(2, 'other')]))).toEqual([8, 8.5, 1]);
    expect(depths(simulator.reset())).toEqual([2, 2.5, 3]);
  });
});

describe('observations', () => {
  it('are rendered once, and only if read', () => {
    const simulator = create();
    simulator.reset();
    const { eye } = simulator.step([forward(1)]).agent;
    expect(simulator.frames(EYE)).toBe(0);
    eye.color(0);
    eye.depthImage();
    simulator.semanticImage(EYE);
    expect([simulator.frames(EYE), simulator.frames(FINDER)]).toEqual([1, 0]);
  });

  it('show the scene as it was when they were made', () => {
    const simulator = create();
    const { eye } = simulator.reset().agent;
    simulator.removeAllObjects();
    expect(depthOf(eye)).toBe(2);
    const empty = simulator.step([]).agent.eye;
    expect([empty.depthImage().valid[0], empty.color(0), simulator.semanticIdAt(EYE, 0)]).toEqual([
      0,
      [0, 0, 0],
      0,
    ]);
  });

  it('hold nothing but the camera, depth and colour', () => {
    const { eye } = create().reset().agent;
    expect(Object.keys(eye)).toEqual(['camera', 'depthImage', 'color']);
    expect(Object.keys(eye.depthImage())).toEqual(['depth', 'valid']);
  });
});

it('numbers objects from 1 unless told otherwise', () => {
  const simulator = create();
  expect(simulator.addObject({ name: 'cube' })).toBe(2);
  expect(simulator.addObject({ name: 'cube', position: [0, 0, -3], semanticId: 900 })).toBe(900);
  simulator.reset();
  expect(simulator.semanticIdAt(EYE, 0)).toBe(2);
  expect(simulator.semanticIdAt({ agentId: 'other', sensorId: 'eye' }, 0)).toBe(900);
});

it.each([
  { scale: [1, 0, 1] },
  { position: [0, NaN, 0] },
  { semanticId: 0 },
  { semanticId: 70_000 },
])('refuses to place %o', (fields) => {
  expect(() => create().addObject({ name: 'cube', ...fields })).toThrow(InputError);
});

it('refuses two agents with one id', () => {
  const agent = { id: 'twin', position: [0, 0, 0], actionSpace: [], sensors: [] };
  expect(() => new Simulator({ agents: [agent, agent], assets: () => cube })).toThrow('"twin"');
});
