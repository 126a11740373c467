import type { SurfaceNodes } from './surfels.js';
import { Neighborhoods } from './neighborhoods.js';

/**
 * Picks nodes so that every node is within `radius` of one that faces nearly its way (a Poisson-disc
 * sample).
 * @param sameWay the least cosine between their normals
 * @param cover told of each node that a pick stands for, and of the square of their distance
 */
export function evenSample(
  { count, locations, normals }: SurfaceNodes,
  radius: number,
  sameWay: number,
  cover?: (pick: number, node: number, square: number) => void,
): number[] {
  const neighborhoods = new Neighborhoods(locations, radius);
  const covered = new Uint8Array(count);
  const picks: number[] = [];
  for (let node = 0; node < count; node++) {
    if (covered[node]) continue;
    for (let at = neighborhoods.around(node) - 1; at >= 0; at--) {
      const other = neighborhoods.found[at];
      let facing = 0, square = 0; // prettier-ignore
      for (let axis = 0; axis < 3; axis++) {
        facing += normals[3 * node + axis] * normals[3 * other + axis];
        square += (locations[3 * node + axis] - locations[3 * other + axis]) ** 2;
      }
      if (facing <= sameWay) continue;
      covered[other] = 1;
      cover?.(picks.length, other, square);
    }
    picks.push(node);
  }
  return picks;
}
