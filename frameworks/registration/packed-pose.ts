import type { Vec3 } from '../geometry/vector.js';

/*
 * A packed pose takes the body frame to a model's. It is a rotation matrix, row by row, and a
 * translation in metres. Seven more numbers travel with it, for the logarithm of a scale and for a
 * turn and a shift per step. They are 0 for an object that is still and of its learned size.
 */
export const TRANSLATION = 9;
export const POSE_SIZE = TRANSLATION + 3 + 7;

/** How little two poses must differ to count as one. */
export interface PoseTolerance {
  /** Of the angle between their rotations. */
  readonly cosine: number;
  /** Between where they put a point that was sensed. */
  readonly metres: number;
}

const turn = new Float64Array(9);

/**
 * Turns a pose about a point of the model and then shifts it, by the six numbers of `change`. The
 * turn is Cayley's rotation for the first three: exactly rigid, and free of sines.
 */
export function movePose(
  poses: Float64Array,
  at: number,
  change: Float64Array,
  center: Vec3,
): void {
  const x = change[0] / 2, y = change[1] / 2, z = change[2] / 2; // prettier-ignore
  const f = 2 / (1 + x * x + y * y + z * z);
  // prettier-ignore
  {
    turn[0] = 1 - f * (y * y + z * z); turn[1] = f * (x * y - z); turn[2] = f * (x * z + y);
    turn[3] = f * (x * y + z); turn[4] = 1 - f * (x * x + z * z); turn[5] = f * (y * z - x);
    turn[6] = f * (x * z - y); turn[7] = f * (y * z + x); turn[8] = 1 - f * (x * x + y * y);
  }
  const translation = at + TRANSLATION;
  for (let column = 0; column < 3; column++) turnVector(poses, at + column, 3);
  for (let axis = 0; axis < 3; axis++) poses[translation + axis] -= center[axis];
  turnVector(poses, translation, 1);
  for (let axis = 0; axis < 3; axis++) poses[translation + axis] += center[axis] + change[3 + axis];
}

function turnVector(values: Float64Array, at: number, stride: number): void {
  const x = values[at], y = values[at + stride], z = values[at + 2 * stride]; // prettier-ignore
  for (let row = 0; row < 3; row++)
    values[at + row * stride] = turn[3 * row] * x + turn[3 * row + 1] * y + turn[3 * row + 2] * z;
}
