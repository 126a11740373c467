import { compose, IDENTITY, type Pose } from '../../geometry/pose.js';
import { aboutAxis, type Quaternion } from '../../geometry/rotation.js';
import { clamp, toRadians } from '../../geometry/scalar.js';
import { X_AXIS, Y_AXIS, Z_AXIS, type Vec3 } from '../../geometry/vector.js';

/*
 * An arm with the proportions and limits of a KUKA LBR iiwa 14. It stands at the origin, on a table
 * whose top is y = 0. Each link runs along its own +Y, so with every angle 0 the arm points up.
 */

/** Radians: seven for the arm, then how far the fingers open, and how far their tips bend in. */
export type Joints = readonly number[];

export const ARM_JOINTS = 7;
/** Radians either way. */
export const JOINT_LIMITS: Joints = [170, 120, 170, 120, 170, 120, 175].map(toRadians);
/** Drawn back out of the overhead camera's sight, with the fingers spread out of the wrist's. */
export const HOME: Joints = [0, -0.3, 0, 1.3, 0, 1.2, 0, Math.PI / 2, 0];

/** Metres. The base, then the link that each of the first six joints moves. */
export const LINKS: readonly { readonly length: number; readonly radius: number }[] = [
  { length: 0.16, radius: 0.07 },
  { length: 0.2, radius: 0.065 },
  { length: 0.21, radius: 0.06 },
  { length: 0.21, radius: 0.06 },
  { length: 0.2, radius: 0.055 },
  { length: 0.2, radius: 0.05 },
  { length: 0.126, radius: 0.035 },
];

/** Boxes that start at their joints, as metres along X, Y and Z. The seventh joint moves the palm. */
export const PALM: Vec3 = [0.08, 0.05, 0.06];
export const FINGER_LINK: Vec3 = [0.012, 0.07, 0.024];
/** The sign of x on the hand, for each finger. */
export const FINGER_SIDES: readonly number[] = [-1, 1];

const LOOKING_ALONG_Y = aboutAxis(X_AXIS, Math.PI / 2);
/** In the hand's frame. Both have −Z along the fingers. */
export const CAMERA_MOUNT: Pose = { position: [0, PALM[1], -0.035], rotation: LOOKING_ALONG_Y };
export const GRIP_POINT: Pose = { position: [0, 0.15, 0], rotation: LOOKING_ALONG_Y };

/** Odd-numbered joints twist about the link, and even-numbered ones bend it towards its +Z. */
export const jointTurn = (joint: number, radians: number): Quaternion =>
  aboutAxis(joint % 2 === 0 ? Y_AXIS : X_AXIS, radians);

/** The pose of each of {@link LINKS}, and last of the hand. */
export function linkPoses(joints: Joints): Pose[] {
  const poses = [IDENTITY];
  for (const [joint, { length }] of LINKS.entries()) {
    const position: Vec3 = [0, length, 0];
    poses.push(compose(poses[joint], { position, rotation: jointTurn(joint, joints[joint]) }));
  }
  return poses;
}

export const handPose = (joints: Joints): Pose => linkPoses(joints)[ARM_JOINTS];

/** Where a finger's base and tip are hinged, each in the frame of the part before it. */
export const fingerHinges = (side: number): [Vec3, Vec3] => [
  [(side * FINGER_LINK[0]) / 2, PALM[1], 0],
  [0, FINGER_LINK[1], 0],
];

/** Radians about +Z at those hinges. */
export const fingerTurns = (side: number, joints: Joints): [number, number] => [
  -side * joints[ARM_JOINTS],
  side * joints[ARM_JOINTS + 1],
];

/** The first finger's base and tip, then the second's. */
export function fingerPoses(hand: Pose, joints: Joints): Pose[] {
  return FINGER_SIDES.flatMap((side) => {
    const turns = fingerTurns(side, joints);
    const [base, tip] = fingerHinges(side).map((position, link) => ({
      position,
      rotation: aboutAxis(Z_AXIS, turns[link]),
    }));
    const basePose = compose(hand, base);
    return [basePose, compose(basePose, tip)];
  });
}

/** The nearest targets that the joints can take. A tip bent by more than twice the opening would cross the other. */
export function withinLimits(joints: Joints): Joints {
  const opening = clamp(joints[ARM_JOINTS], 0, Math.PI / 2);
  return [
    ...JOINT_LIMITS.map((limit, joint) => clamp(joints[joint], -limit, limit)),
    opening,
    clamp(joints[ARM_JOINTS + 1], 0, Math.min(Math.PI / 2, 2 * opening)),
  ];
}

/** The most that any joint turns between two postures. */
export const travel = (from: Joints, to: Joints): number =>
  from.reduce((most, angle, joint) => Math.max(most, Math.abs(to[joint] - angle)), 0);

/** The posture that lies `share` of the way from one to another. */
export const between = (from: Joints, to: Joints, share: number): Joints =>
  share >= 1 ? to : from.map((angle, joint) => angle + share * (to[joint] - angle));
