import { clamp } from '../../geometry/scalar.js';
import { along, subtract, type Vec3 } from '../../geometry/vector.js';

/* Geometry as seen from above: heights are ignored. */

/** Twice the area of the triangle: positive if `c` is to the left of the way from `a` to `b`. */
export function leftOf(a: Vec3, b: Vec3, c: Vec3): number {
  return (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]);
}

export function planDistance(a: Vec3, b: Vec3): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[2] - b[2]) ** 2);
}

export function between(a: Vec3, b: Vec3, share: number): Vec3 {
  return along(a, subtract(b, a), share);
}

/** How far along the way from `a` to `b` the foot of a point lies: 0 at `a`, and 1 at `b`. */
export function shareAlong(a: Vec3, b: Vec3, point: Vec3): number {
  const x = b[0] - a[0];
  const z = b[2] - a[2];
  return ((point[0] - a[0]) * x + (point[2] - a[2]) * z) / (x * x + z * z || 1);
}

export function distanceToSegment(a: Vec3, b: Vec3, point: Vec3): number {
  const share = clamp(shareAlong(a, b, point), 0, 1);
  const x = a[0] + share * (b[0] - a[0]) - point[0];
  const z = a[2] + share * (b[2] - a[2]) - point[2];
  return Math.sqrt(x * x + z * z);
}

/** For messages. */
export function formatPoint(point: Vec3): string {
  return `(${point.map((value) => Number(value.toFixed(3))).join(', ')})`;
}
