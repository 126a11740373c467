import type { Random } from '../../../geometry/random.js';
import { along, subtract, type Vec3 } from '../../../geometry/vector.js';
import { between } from '../ground-plan.js';
import { triangleArea } from './polygons.js';
import type { Triangle } from './tile.js';

/** Draws points evenly by area. There must be a triangle. */
export function areaSampler(triangles: readonly Triangle[]): (random: Random) => Vec3 {
  let total = 0;
  const areaUpTo = triangles.map((triangle) => (total += triangleArea(triangle)));
  return (random) => {
    const drawn = random.next() * total;
    let [low, high] = [0, triangles.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (areaUpTo[middle] > drawn) high = middle;
      else low = middle + 1;
    }
    const [a, b, c] = triangles[low];
    let [u, v] = [random.next(), random.next()];
    if (u + v > 1) [u, v] = [1 - u, 1 - v];
    return along(along(a, subtract(b, a), u), subtract(c, a), v);
  };
}

/** The part of a triangle in the square that reaches `radius` from a point, as seen from above. */
export function piecesNear(triangle: Triangle, center: Vec3, radius: number): Triangle[] {
  let outline: readonly Vec3[] = triangle;
  for (const axis of [0, 2]) {
    for (const side of [-1, 1]) {
      outline = clip(outline, (point) => radius - side * (point[axis] - center[axis]));
    }
  }
  return outline.slice(2).map((point, at) => [outline[0], outline[at + 1], point]);
}

/** Keeps the part of a convex outline where `depth`, a linear function, is not negative. */
function clip(outline: readonly Vec3[], depth: (point: Vec3) => number): Vec3[] {
  return outline.flatMap((from, at) => {
    const to = outline[(at + 1) % outline.length];
    const [before, after] = [depth(from), depth(to)];
    const crossing = before * after < 0 ? [between(from, to, before / (before - after))] : [];
    return before >= 0 ? [from, ...crossing] : crossing;
  });
}
