import { transformPoint, type Pose } from '../geometry/pose.js';
import {
  aboutAxis,
  multiply,
  rotate,
  unitQuaternion,
  type Quaternion,
} from '../geometry/rotation.js';
import { clamp, toRadians } from '../geometry/scalar.js';
import { along, FORWARD, X_AXIS, Y_AXIS, type Vec3 } from '../geometry/vector.js';
import type { Action } from './actions.js';
import type { AgentState } from './proprioception.js';

/** Where an action leaves an agent that nothing obstructs. */
export function applyAction(agent: AgentState, action: Action): AgentState {
  switch (action.action) {
    case 'move_forward':
      return slide(agent, [0, 0, -action.distance]);
    case 'turn_left':
      return turn(agent, Y_AXIS, action.rotationDegrees);
    case 'turn_right':
      return turn(agent, Y_AXIS, -action.rotationDegrees);
    case 'look_up':
      return look(agent, action.rotationDegrees, action.constraintDegrees);
    case 'look_down':
      return look(agent, -action.rotationDegrees, action.constraintDegrees);
    case 'move_tangentially':
      return { ...agent, position: along(agent.position, action.direction, action.distance) };
    case 'orient_horizontal': {
      const turned = turn(
        slide(agent, [-action.leftDistance, 0, 0]),
        Y_AXIS,
        -action.rotationDegrees,
      );
      return slide(turned, [0, 0, -action.forwardDistance]);
    }
    case 'orient_vertical': {
      const turned = turn(
        slide(agent, [0, -action.downDistance, 0]),
        X_AXIS,
        action.rotationDegrees,
      );
      return slide(turned, [0, 0, -action.forwardDistance]);
    }
    case 'set_agent_pose':
      return { ...agent, position: action.location, rotation: unit(action.rotation) };
    case 'set_sensor_pose':
      return moveSensors(agent, () => ({
        position: action.location,
        rotation: unit(action.rotation),
      }));
    case 'set_sensor_rotation':
      return moveSensors(agent, (sensor) => ({ ...sensor, rotation: unit(action.rotation) }));
    case 'set_yaw':
      return { ...agent, rotation: aboutAxis(Y_AXIS, toRadians(action.rotationDegrees)) };
    case 'set_agent_pitch':
      return { ...agent, rotation: aboutAxis(X_AXIS, toRadians(action.pitchDegrees)) };
    case 'set_sensor_pitch': {
      const rotation = aboutAxis(X_AXIS, toRadians(action.pitchDegrees));
      return moveSensors(agent, (sensor) => ({ ...sensor, rotation }));
    }
  }
}

const unit = ({ w, x, y, z }: Quaternion): Quaternion => unitQuaternion(w, x, y, z);

function slide(agent: AgentState, localOffset: Vec3): AgentState {
  return { ...agent, position: transformPoint(agent, localOffset) };
}

function turn<T extends Pose>(node: T, localAxis: Vec3, degrees: number): T {
  return { ...node, rotation: multiply(node.rotation, aboutAxis(localAxis, toRadians(degrees))) };
}

function look(agent: AgentState, degreesUp: number, limit: number = 90): AgentState {
  return moveSensors(agent, (sensor) => {
    const up = rotate(sensor.rotation, Y_AXIS)[1];
    const pitch = Math.atan2(rotate(sensor.rotation, FORWARD)[1], up) * (180 / Math.PI);
    return turn(sensor, X_AXIS, clamp(pitch + degreesUp, -limit, limit) - pitch);
  });
}

function moveSensors(agent: AgentState, move: (sensor: Pose) => Pose): AgentState {
  const sensors = Object.entries(agent.sensors).map(([id, pose]) => [id, move(pose)] as const);
  return { ...agent, sensors: Object.fromEntries(sensors) };
}
