import { transformPoint, type Pose } from '../../geometry/pose.js';
import {
  conjugate,
  multiply,
  NO_ROTATION,
  rotate,
  type Quaternion,
} from '../../geometry/rotation.js';
import { toRadians } from '../../geometry/scalar.js';
import {
  along,
  cross,
  length,
  normalize,
  subtract,
  tangent,
  turnTowards,
  Y_AXIS,
  Z_AXIS,
  type Vec3,
} from '../../geometry/vector.js';
import { ARM_JOINTS, JOINT_LIMITS, jointTurn, LINKS, type Joints } from './arm.js';

const SHOULDER: Vec3 = [0, LINKS[0].length + LINKS[1].length, 0];
const UPPER_ARM = LINKS[2].length + LINKS[3].length;
const FOREARM = LINKS[4].length + LINKS[5].length;
const WRIST_TO_HAND = LINKS[6].length;

/** The seventh degree of freedom: how far the elbow swings from its highest, about the line from shoulder to wrist. */
const SWIVELS = [0, 15, -15, 35, -35, 60, -60, 90, -90, 135, -135, 180].map(toRadians);

interface PartialPosture {
  readonly angles: readonly number[];
  /** Of the link that the last of them moves. */
  readonly rotation: Quaternion;
}

/**
 * Postures within the joints' limits that put the hand exactly at a pose, solved in closed form.
 * The nearest to `present` comes first, and all keep its fingers. None means that it is out of reach.
 */
export function inverseKinematics(hand: Pose, present: Joints): Joints[] {
  const wrist = transformPoint(hand, [0, -WRIST_TO_HAND, 0]);
  const postures = elbowsFor(wrist).flatMap((elbow) =>
    aim({ angles: [], rotation: NO_ROTATION }, subtract(elbow, SHOULDER))
      .flatMap((shoulder) => aim(shoulder, subtract(wrist, elbow)))
      .flatMap((forearm) => aim(forearm, rotate(hand.rotation, Y_AXIS)))
      .map(({ angles, rotation }) => {
        const [x, , z] = rotate(multiply(conjugate(rotation), hand.rotation), Z_AXIS);
        return [...angles, Math.atan2(x, z), ...present.slice(ARM_JOINTS)];
      })
      .filter((joints) => Math.abs(joints[ARM_JOINTS - 1]) <= JOINT_LIMITS[ARM_JOINTS - 1]),
  );
  const effort = (joints: Joints): number =>
    joints.reduce((sum, angle, joint) => sum + (angle - present[joint]) ** 2, 0);
  return postures.sort((a, b) => effort(a) - effort(b));
}

/** Places on the circle where the upper arm and the forearm can meet. */
function elbowsFor(wrist: Vec3): Vec3[] {
  const offset = subtract(wrist, SHOULDER);
  const span = length(offset);
  const toCentre = (span ** 2 + UPPER_ARM ** 2 - FOREARM ** 2) / (2 * span);
  if (!(toCentre <= UPPER_ARM)) return [];
  const axis = normalize(offset);
  const centre = along(SHOULDER, axis, toCentre);
  const radius = Math.sqrt(UPPER_ARM ** 2 - toCentre ** 2);
  const up = tangent(axis, Y_AXIS);
  return SWIVELS.map((swivel) => along(centre, turnTowards(up, cross(axis, up), swivel), radius));
}

/** The ways, at most two, in which the next twist and bend can point the next link along a direction. */
function aim({ angles, rotation }: PartialPosture, direction: Vec3): PartialPosture[] {
  const joint = angles.length;
  const [x, y, z] = rotate(conjugate(rotation), direction);
  const bend = Math.atan2(Math.hypot(x, z), y);
  if (bend > JOINT_LIMITS[joint + 1]) return [];
  return [1, -1].flatMap((sign) => {
    const twist = bend < 1e-9 ? 0 : Math.atan2(sign * x, sign * z);
    if (Math.abs(twist) > JOINT_LIMITS[joint]) return [];
    const turn = multiply(jointTurn(joint, twist), jointTurn(joint + 1, sign * bend));
    return [{ angles: [...angles, twist, sign * bend], rotation: multiply(rotation, turn) }];
  });
}
