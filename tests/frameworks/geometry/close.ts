import { Quaternion } from 'three';
import { expect } from 'vitest';

/** Compares lists of numbers, nested or not. */
export function expectClose(actual, expected, tolerance = 1e-9) {
  const [a, b] = [actual, expected].map((values) => Array.from(values).flat(Infinity));
  expect(a).toHaveLength(b.length);
  const error = Math.max(0, ...a.map((value, index) => Math.abs(value - b[index])));
  expect(error, `[${a}] against [${b}]`).toBeLessThanOrEqual(tolerance);
}

/** A quaternion and its negative are the same rotation. */
export function expectSameRotation(a, b, tolerance = 1e-9) {
  const sign = Math.sign(toThree(a).dot(toThree(b)));
  const flipped = [b.w, b.x, b.y, b.z].map((part) => sign * part);
  expectClose([a.w, a.x, a.y, a.z], flipped, tolerance);
}

export const toThree = ({ w, x, y, z }) => new Quaternion(x, y, z, w);
