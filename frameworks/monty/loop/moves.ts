import type { GoalState } from '../../cmp/goal-state.js';
import { applyAction } from '../../embodiment/kinematics.js';
import type { SensorAddress } from '../../embodiment/observation.js';
import { sensorToWorld, type AgentState } from '../../embodiment/proprioception.js';
import { invert, transformPoint, type Pose } from '../../geometry/pose.js';
import { rotate } from '../../geometry/rotation.js';
import { toRadians } from '../../geometry/scalar.js';
import { angleBetween, FORWARD, type Vec3 } from '../../geometry/vector.js';
import type { MotorCommand } from '../../motor/motor-policy.js';

/** Where an agent's actions would put one of its sensors. All in the body frame. */
export interface SensorMove extends SensorAddress {
  /** The sensor looks, or probes, along its −Z. Its roll does not matter. */
  readonly pose: Pose;
  /** The stretch to probe: from the pose's position to the end of the sensor's reach. */
  readonly from: Vec3;
  readonly to: Vec3;
  /** Where on that stretch a surface is expected. */
  readonly target: Vec3;
  /** The learning module's goal that it carries out. Without one, it is the policy's own step. */
  readonly goal?: GoalState;
}

/** Metres. */
export interface SensorLengths {
  /** How far from a surface the sensor is put, and how far it senses. */
  readonly range: number;
  readonly reach: number;
  /** How far a line of sight may pass from a move's target, and still have tried it. */
  readonly slack: number;
}

/** A line of sight more oblique than this may meet another side of the object. */
const MAX_TILT = toRadians(45);

export function moveFor(
  address: SensorAddress,
  agent: AgentState,
  { actions, pursuing: goal }: MotorCommand,
  { range, reach }: SensorLengths,
): SensorMove {
  const pose = sensorToWorld(actions.reduce(applyAction, agent), address.sensorId);
  const ahead = (metres: number): Vec3 => transformPoint(pose, [0, 0, -metres]);
  return { ...address, pose, from: pose.position, to: ahead(reach), target: ahead(range), goal };
}

/** Whether a point is on the stretch that a sensor at this pose can sense. */
export function inLine(pose: Pose, point: Vec3, { reach, slack }: SensorLengths): boolean {
  const [x, y, z] = transformPoint(invert(pose), point);
  return Math.hypot(x, y) <= slack && -z >= -slack && -z <= reach + slack;
}

/** Whether a sensor at this pose has done what the move asked, near enough. */
export function follows(pose: Pose, move: SensorMove, lengths: SensorLengths): boolean {
  const tilt = angleBetween(rotate(pose.rotation, FORWARD), rotate(move.pose.rotation, FORWARD));
  return tilt <= MAX_TILT && inLine(pose, move.target, lengths);
}
