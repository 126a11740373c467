import { InputError } from '../input/input-error.js';
import { checkedPose, checkedRotation, checkedVector, itemsOf } from './checks.js';
import * as poses from './pose.js';
import type { Pose } from './pose.js';
import * as rotations from './rotation.js';
import type { Quaternion } from './rotation.js';
import { cross, dot, vectorAt, type Vec3 } from './vector.js';

/* The package's own operations, with their input checked: each throws InputError. */

/** Rows of numbers, or all the numbers row by row. */
export type MatrixInput = ArrayLike<number> | readonly ArrayLike<number>[];

/** How far from orthonormal a matrix that was printed to two decimals may be. */
const MATRIX_SLACK = 0.02;

const isQuaternion = (value: unknown): boolean => 'w' in Object(value);

/** The last is applied first: `compose(wristToBase, cameraToWrist)` is `cameraToBase`. */
export function compose(outer: Pose, ...inner: Pose[]): Pose;
export function compose(outer: Quaternion, ...inner: Quaternion[]): Quaternion;
export function compose(outer: unknown, ...inner: unknown[]): Pose | Quaternion {
  const all = [outer, ...inner];
  const name = (at: number): string => `compose: argument ${at + 1}`;
  return isQuaternion(outer)
    ? all.map((each, at) => checkedRotation(each, name(at))).reduce(rotations.multiply)
    : all.map((each, at) => checkedPose(each, name(at))).reduce(poses.compose);
}

export function invert(pose: Pose): Pose;
export function invert(rotation: Quaternion): Quaternion;
export function invert(value: unknown): Pose | Quaternion {
  return isQuaternion(value)
    ? rotations.conjugate(checkedRotation(value, 'invert: rotation'))
    : poses.invert(checkedPose(value, 'invert: pose'));
}

/** For directions, such as normals. */
export function rotate(rotation: Quaternion, vector: Vec3): Vec3 {
  return rotations.rotate(
    checkedRotation(rotation, 'rotate: rotation'),
    checkedVector(vector, 'rotate: vector'),
  );
}

export function transformPoint(pose: Pose, point: Vec3): Vec3 {
  return poses.transformPoint(
    checkedPose(pose, 'transformPoint: pose'),
    checkedVector(point, 'transformPoint: point'),
  );
}

/** Degrees about the fixed axes x, y and z, in that order. */
export function fromEuler(degrees: Vec3): Quaternion {
  const rotation = Symbol.iterator in Object(degrees) ? rotations.fromEuler(degrees) : undefined;
  if (rotation && Number.isFinite(rotation.w)) return rotation;
  throw new InputError('fromEuler takes one list of three angles in degrees, as in [0, 90, 0].');
}

/** The inverse of {@link fromEuler}, with each angle in [0, 360). */
export function toEuler(rotation: Quaternion): Vec3 {
  const degrees = rotations.toEuler(Object(rotation) as Quaternion);
  if (degrees.every(Number.isFinite)) return degrees;
  throw new InputError(
    "toEuler takes a quaternion {w, x, y, z} of finite numbers, such as a pose's rotation.",
  );
}

/** Three rows, which multiply a column vector. */
export function rotationToMatrix(rotation: Quaternion): number[][] {
  const m = rotations.toMatrix(checkedRotation(rotation, 'rotationToMatrix: rotation'));
  return [m.slice(0, 3), m.slice(3, 6), m.slice(6)];
}

/** Four rows, with the position in the last column. */
export function poseToMatrix(pose: Pose): number[][] {
  const { position, rotation } = checkedPose(pose, 'poseToMatrix: pose');
  return [...rotationToMatrix(rotation).map((row, at) => [...row, position[at]]), [0, 0, 0, 1]];
}

export function rotationFromMatrix(matrix: MatrixInput): Quaternion {
  return rotationOf(entriesOf(matrix, 3, 'rotationFromMatrix'), 'rotationFromMatrix');
}

export function poseFromMatrix(matrix: MatrixInput): Pose {
  const m = entriesOf(matrix, 4, 'poseFromMatrix');
  if ([0, 0, 0, 1].some((wanted, at) => Math.abs(m[12 + at] - wanted) > 1e-6))
    throw new InputError(
      'poseFromMatrix: the last row must be 0, 0, 0, 1. If it is stored by columns, as in three.js and Eigen, transpose it.',
    );
  const turn = [0, 4, 8].flatMap((row) => m.slice(row, row + 3));
  return { position: [m[3], m[7], m[11]], rotation: rotationOf(turn, 'poseFromMatrix') };
}

function entriesOf(matrix: unknown, size: number, name: string): number[] {
  const items = itemsOf(matrix);
  const rows = items.map(itemsOf);
  const entries = rows.every((row) => row.length === size) ? rows.flat() : items;
  if (entries.length === size * size && entries.every(Number.isFinite)) return entries as number[];
  throw new InputError(
    `${name}: give ${size} rows of ${size} finite numbers, or all ${size * size} row by row.`,
  );
}

function rotationOf(m: readonly number[], name: string): Quaternion {
  const rows = [0, 3, 6].map((at) => vectorAt(m, at));
  const orthonormal = rows.every((a, i) =>
    rows.every((b, j) => Math.abs(dot(a, b) - Number(i === j)) <= MATRIX_SLACK),
  );
  if (!orthonormal) throw new InputError(`${name}: this scales or shears, so it is no rotation.`);
  if (dot(cross(rows[0], rows[1]), rows[2]) < 0)
    throw new InputError(`${name}: this mirrors, so it is no rotation. Use right-handed axes.`);
  return rotations.fromMatrix(m);
}
