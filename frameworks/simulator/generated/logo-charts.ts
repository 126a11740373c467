import { length, normalize, type Vec3 } from '../../geometry/vector.js';
import type { BadgePoint } from './logo-art.js';

/** Metres. A vertex this near to a chart's surface lies on it. */
const ON_SURFACE = 1e-6;

/** Lays a flat picture on a surface, at its true size and centred where +Z meets the surface. */
export interface Chart {
  /** In metres, with the outward normal there. */
  place(point: BadgePoint): { readonly position: Vec3; readonly normal: Vec3 };
  /** The inverse of `place`, or nothing for a position off the surface. */
  find(position: Vec3): BadgePoint | undefined;
}

/** The plane at `z = front`. */
export function planeChart(front: number): Chart {
  return {
    place: ([right, up]) => ({ position: [right / 1000, up / 1000, front], normal: [0, 0, 1] }),
    find: ([x, y, z]) => (Math.abs(z - front) < ON_SURFACE ? [1000 * x, 1000 * y] : undefined),
  };
}

/** A cylinder about the Y axis. */
export function wallChart(radius: number): Chart {
  return {
    place([right, up]): ReturnType<Chart['place']> {
      const angle = right / 1000 / radius;
      const normal: Vec3 = [Math.sin(angle), 0, Math.cos(angle)];
      return { position: [radius * normal[0], up / 1000, radius * normal[2]], normal };
    },
    find: ([x, y, z]) =>
      Math.abs(Math.hypot(x, z) - radius) < ON_SURFACE
        ? [1000 * radius * Math.atan2(x, z), 1000 * y]
        : undefined,
  };
}

/** A sphere about the origin. Distances and bearings from the picture's centre are true. */
export function sphereChart(radius: number): Chart {
  return {
    place([right, up]): ReturnType<Chart['place']> {
      const angle = Math.hypot(right, up) / 1000 / radius;
      const [x, y] = normalize([right, up, 0]);
      const normal: Vec3 = [x * Math.sin(angle), y * Math.sin(angle), Math.cos(angle)];
      return { position: [radius * normal[0], radius * normal[1], radius * normal[2]], normal };
    },
    find([x, y, z]): BadgePoint | undefined {
      if (z < 0 || Math.abs(length([x, y, z]) - radius) > ON_SURFACE) return undefined;
      const arc = 1000 * radius * Math.atan2(Math.hypot(x, y), z);
      const [right, up] = normalize([x, y, 0]);
      return [arc * right, arc * up];
    },
  };
}
