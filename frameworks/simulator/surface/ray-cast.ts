import { cross, dot, subtract, type Vec3 } from '../../geometry/vector.js';
import type { Surface } from './surface.js';
import { cornersOf } from './triangles.js';

/** Triangles overlap by this share of their size, so that no ray slips between two. */
const EDGE_SLACK = 1e-9;

/** The first triangle along a unit direction, met from either side. */
export function firstHit(
  surface: Surface,
  origin: Vec3,
  direction: Vec3,
): { triangle: number; distance: number } | undefined {
  const { boxes, links } = surface;
  let [nearest, distance] = [-1, Infinity];
  const waiting = [0];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (!meetsBox(boxes, node, origin, direction, distance)) continue;
    const first = links[2 * node];
    const count = links[2 * node + 1];
    if (count === 0) waiting.push(first, first + 1);
    for (let triangle = first; triangle < first + count; triangle++) {
      const reach = distanceToTriangle(cornersOf(surface, triangle), origin, direction);
      if (reach < distance) [nearest, distance] = [triangle, reach];
    }
  }
  return nearest < 0 ? undefined : { triangle: nearest, distance };
}

function meetsBox(
  boxes: Float32Array,
  node: number,
  origin: Vec3,
  direction: Vec3,
  reach: number,
): boolean {
  let enter = 0;
  let leave = reach;
  for (let axis = 0; axis < 3; axis++) {
    const offset = boxes[6 * node + axis] - origin[axis];
    const half = boxes[6 * node + 3 + axis];
    if (direction[axis] === 0) {
      if (Math.abs(offset) > half) return false;
      continue;
    }
    const middle = offset / direction[axis];
    const spread = half / Math.abs(direction[axis]);
    enter = Math.max(enter, middle - spread);
    leave = Math.min(leave, middle + spread);
  }
  return enter <= leave;
}

/** Möller and Trumbore's test. Infinity for a miss. */
function distanceToTriangle([a, b, c]: readonly Vec3[], origin: Vec3, direction: Vec3): number {
  const [ab, ac, fromA] = [subtract(b, a), subtract(c, a), subtract(origin, a)];
  const [p, q] = [cross(direction, ac), cross(fromA, ab)];
  const determinant = dot(ab, p);
  const u = dot(fromA, p) / determinant;
  const v = dot(direction, q) / determinant;
  const distance = dot(ac, q) / determinant;
  const inside = u >= -EDGE_SLACK && v >= -EDGE_SLACK && u + v <= 1 + EDGE_SLACK;
  return inside && distance >= 0 ? distance : Infinity;
}
