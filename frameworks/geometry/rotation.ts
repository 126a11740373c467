import { clamp, toDegrees, toRadians } from './scalar.js';
import { length, scale, X_AXIS, Y_AXIS, Z_AXIS, type Vec3 } from './vector.js';

/** A rotation. Its parts are named so that their order cannot be mistaken. */
export interface Quaternion {
  readonly w: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export const NO_ROTATION: Quaternion = { w: 1, x: 0, y: 0, z: 0 };

export function unitQuaternion(w: number, x: number, y: number, z: number): Quaternion {
  const size = Math.sqrt(w * w + x * x + y * y + z * z);
  return { w: w / size, x: x / size, y: y / size, z: z / size };
}

/** A right-handed turn about a unit axis. */
export function aboutAxis(axis: Vec3, radians: number): Quaternion {
  const sine = Math.sin(radians / 2);
  return { w: Math.cos(radians / 2), x: axis[0] * sine, y: axis[1] * sine, z: axis[2] * sine };
}

/** A turn about the vector, by its length in radians. */
export function fromRotationVector(vector: Vec3): Quaternion {
  const radians = length(vector);
  return radians === 0 ? NO_ROTATION : aboutAxis(scale(vector, 1 / radians), radians);
}

/** First `b`, then `a`. */
export function multiply(a: Quaternion, b: Quaternion): Quaternion {
  return unitQuaternion(
    a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
    a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
    a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
    a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
  );
}

export const conjugate = ({ w, x, y, z }: Quaternion): Quaternion => ({ w, x: -x, y: -y, z: -z });

export function rotate({ w, x, y, z }: Quaternion, v: Vec3): Vec3 {
  const tx = 2 * (y * v[2] - z * v[1]);
  const ty = 2 * (z * v[0] - x * v[2]);
  const tz = 2 * (x * v[1] - y * v[0]);
  return [
    v[0] + w * tx + y * tz - z * ty,
    v[1] + w * ty + z * tx - x * tz,
    v[2] + w * tz + x * ty - y * tx,
  ];
}

/** The turn that takes one rotation to the other: radians, in [0, π]. */
export function rotationBetween(a: Quaternion, b: Quaternion): number {
  const { w, x, y, z } = multiply(a, conjugate(b));
  return 2 * Math.atan2(length([x, y, z]), Math.abs(w));
}

/** Degrees about the fixed axes x, y and z, in that order. */
export function fromEuler([x, y, z]: Vec3): Quaternion {
  const first = multiply(aboutAxis(Y_AXIS, toRadians(y)), aboutAxis(X_AXIS, toRadians(x)));
  return multiply(aboutAxis(Z_AXIS, toRadians(z)), first);
}

/** The inverse of {@link fromEuler}, with each angle in [0, 360). */
export function toEuler(rotation: Quaternion): Vec3 {
  const m = toMatrix(rotation);
  const cosineOfY = Math.hypot(m[0], m[3]);
  const gimbalLocked = cosineOfY < 1e-8;
  const wrap = (radians: number): number => (toDegrees(radians) + 360) % 360;
  return [
    wrap(gimbalLocked ? Math.atan2(-m[5], m[4]) : Math.atan2(m[7], m[8])),
    wrap(Math.atan2(-m[6], cosineOfY)),
    wrap(gimbalLocked ? 0 : Math.atan2(m[3], m[0])),
  ];
}

/** Nine numbers, row by row. */
export function toMatrix({ w, x, y, z }: Quaternion): number[] {
  // prettier-ignore
  return [
    1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y),
    2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x),
    2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y),
  ];
}

/** From nine numbers, row by row. It divides by the largest part, which is the stable choice. */
export function fromMatrix(m: ArrayLike<number>): Quaternion {
  const trace = m[0] + m[4] + m[8];
  if (trace > 0) return unitQuaternion(1 + trace, m[7] - m[5], m[2] - m[6], m[3] - m[1]);
  if (m[0] >= m[4] && m[0] >= m[8]) {
    return unitQuaternion(m[7] - m[5], 1 + 2 * m[0] - trace, m[1] + m[3], m[2] + m[6]);
  }
  if (m[4] >= m[8]) {
    return unitQuaternion(m[2] - m[6], m[1] + m[3], 1 + 2 * m[4] - trace, m[5] + m[7]);
  }
  return unitQuaternion(m[3] - m[1], m[2] + m[6], m[5] + m[7], 1 + 2 * m[8] - trace);
}

/** The yaw about +Y and the pitch about +X, in radians, that point −Z along a unit direction. */
export function yawAndPitch(direction: Vec3): { yaw: number; pitch: number } {
  return {
    yaw: Math.atan2(-direction[0], -direction[2]),
    pitch: Math.asin(clamp(direction[1], -1, 1)),
  };
}

/** The rotation, without roll, that points −Z along a unit direction. */
export function facing(direction: Vec3): Quaternion {
  const { yaw, pitch } = yawAndPitch(direction);
  return multiply(aboutAxis(Y_AXIS, yaw), aboutAxis(X_AXIS, pitch));
}
