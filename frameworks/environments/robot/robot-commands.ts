import { z } from 'zod';
import { compose, invert, type Pose } from '../../geometry/pose.js';
import { unitQuaternion } from '../../geometry/rotation.js';
import { range } from '../../geometry/scalar.js';
import { along, distance, subtract, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import type { ArmDrive } from './arm-drive.js';
import { ARM_JOINTS, GRIP_POINT, HOME, travel, type Joints } from './arm.js';
import { inverseKinematics } from './inverse-kinematics.js';
import { strikesTable } from './route-planner.js';
import { LOOKING_DOWN } from './table.js';

/** Metres along X and Z. */
export type TablePoint = readonly [x: number, z: number];

/** The actions of the `real_robots` package. With `render` false, the images that follow are black. */
export type RobotCommand =
  | Joints
  | ({ readonly render?: boolean } & (
      | { readonly jointCommand: Joints }
      | { readonly cartesianCommand: Pose; readonly gripperCommand: readonly [number, number] }
      | { readonly macroAction: readonly [start: TablePoint, end: TablePoint] }
    ));

/** `declined`: it is out of reach, so the arm did not move. `blocked`: the arm was stopped on the way. */
export type MoveOutcome = 'moved' | 'declined' | 'blocked';

/** Seconds for which a joint or Cartesian command is followed. */
const CONTROL_PERIOD = 0.05;
/** Metres of the grip point above the table: in a push, when the fingertips just clear it, and on the way. */
const PUSH_HEIGHT = 0.05;
const HOVER_HEIGHT = 0.3;
/** Metres between the postures of a straight line, and radians a second along it. */
const LINE_STEP = 0.01;
const PUSH_SPEED = 0.4;
const CLOSED = [0, 0];

const pair = z.tuple([z.number(), z.number()]);
const nine = z.array(z.number()).length(HOME.length);
const render = z.boolean().optional();
const tablePoint = z.tuple([z.number().min(-10).max(10), z.number().min(-10).max(10)]);
const rotation = z
  .object({ w: z.number(), x: z.number(), y: z.number(), z: z.number() })
  .refine((q) => Math.hypot(q.w, q.x, q.y, q.z) > 0)
  .transform((q) => unitQuaternion(q.w, q.x, q.y, q.z));
const commandSchema = z.union([
  nine.transform((jointCommand) => ({ jointCommand, render: true })),
  z.strictObject({ render, jointCommand: nine }),
  z.strictObject({
    render,
    cartesianCommand: z.object({
      position: z.tuple([z.number(), z.number(), z.number()]),
      rotation,
    }),
    gripperCommand: pair,
  }),
  z.strictObject({ render, macroAction: z.tuple([tablePoint, tablePoint]) }),
]);

/** @throws InputError if it is no command, and then nothing moves */
export function obey(
  arm: ArmDrive,
  given: RobotCommand,
): { outcome: MoveOutcome; render: boolean } {
  const command = commandSchema.safeParse(given).data;
  if (!command) {
    throw new InputError(
      'A robot command is 9 finite joint angles, or has "jointCommand", "cartesianCommand" with "gripperCommand", or "macroAction".',
    );
  }
  const { render = true } = command;
  if ('macroAction' in command) return { render, outcome: push(arm, ...command.macroAction) };
  const targets =
    'jointCommand' in command
      ? command.jointCommand
      : postureFor(command.cartesianCommand, withFingers(arm.joints, command.gripperCommand));
  const free = arm.drive(targets ?? arm.joints, CONTROL_PERIOD);
  return { render, outcome: !targets ? 'declined' : free ? 'moved' : 'blocked' };
}

const withFingers = (joints: Joints, fingers: readonly number[]): Joints => [
  ...joints.slice(0, ARM_JOINTS),
  ...fingers,
];

function postureFor(grip: Pose, present: Joints): Joints | undefined {
  const hand = compose(grip, invert(GRIP_POINT));
  return inverseKinematics(hand, present).find((joints) => !strikesTable(joints));
}

/** Comes down at the start with the fingers closed, sweeps to the end, rises and goes home. */
function push(arm: ArmDrive, start: TablePoint, end: TablePoint): MoveOutcome {
  const at = ([x, z]: TablePoint, y: number): Vec3 => [x, y, z];
  const corners = [
    at(start, HOVER_HEIGHT),
    at(start, PUSH_HEIGHT),
    at(end, PUSH_HEIGHT),
    at(end, HOVER_HEIGHT),
  ];
  const postures = followLines(corners, withFingers(HOME, CLOSED));
  if (!postures) return 'declined';
  if (!arm.drive(postures[0])) return 'blocked';
  const stopped = postures.findIndex((joints) => !arm.drive(joints, undefined, PUSH_SPEED));
  for (const joints of postures.slice(0, Math.max(0, stopped)).reverse()) arm.drive(joints);
  const home = arm.drive(HOME);
  arm.settle();
  return home && stopped < 0 ? 'moved' : 'blocked';
}

/** Postures that take the grip point, pointing down, along straight lines without a jump. */
function followLines(corners: readonly Vec3[], near: Joints): Joints[] | undefined {
  const points = corners.slice(1).flatMap((to, at) => {
    const steps = Math.ceil(distance(corners[at], to) / LINE_STEP);
    return range(steps).map((step) =>
      along(corners[at], subtract(to, corners[at]), (step + 1) / steps),
    );
  });
  const postures: Joints[] = [];
  for (const position of [corners[0], ...points]) {
    const last = postures.at(-1);
    const next = postureFor({ position, rotation: LOOKING_DOWN }, last ?? near);
    if (!next || (last && travel(last, next) > 0.5)) return undefined;
    postures.push(next);
  }
  return postures;
}
