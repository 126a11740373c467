import { InputError } from '../input/input-error.js';
import type { Pose } from './pose.js';
import { unitQuaternion, type Quaternion } from './rotation.js';
import { isVector, type Vec3 } from './vector.js';

/*
 * Each takes what JavaScript may pass, and gives a copy, since a robot's driver reuses its buffers.
 * `name` starts the message of the InputError.
 */

/** How far from 1 a quaternion that was printed to two decimals may be. */
const UNIT_SLACK = 0.02;

/** An array's or a typed array's items, and none of anything else. */
export function itemsOf(value: unknown): unknown[] {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  return isList ? Array.from(value as ArrayLike<unknown>) : [];
}

export function checkedVector(value: unknown, name: string): Vec3 {
  const items = itemsOf(value);
  if (isVector(items)) return items;
  throw new InputError(`${name} must be three finite numbers, as in [0, 0.1, 0].`);
}

export function checkedRotation(value: unknown, name: string): Quaternion {
  const { w, x, y, z } = Object(value) as Quaternion;
  if (![w, x, y, z].every(Number.isFinite))
    throw new InputError(
      `${name} must be a quaternion {w, x, y, z} of finite numbers. fromEuler and rotationFromMatrix make one.`,
    );
  const size = Math.hypot(w, x, y, z);
  if (Math.abs(size - 1) <= UNIT_SLACK) return unitQuaternion(w, x, y, z);
  throw new InputError(`${name} must have length 1, and has ${size.toPrecision(3)}.`);
}

export function checkedPose(value: unknown, name: string): Pose {
  const { position, rotation } = Object(value) as Partial<Record<keyof Pose, unknown>>;
  if (position === undefined && rotation === undefined)
    throw new InputError(
      `${name} must be a pose: {position, rotation}. poseFromMatrix and lookAt make one.`,
    );
  return {
    position: checkedVector(position, `${name}.position`),
    rotation: checkedRotation(rotation, `${name}.rotation`),
  };
}
