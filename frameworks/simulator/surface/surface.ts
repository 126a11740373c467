import { along, length, subtract, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { buildBvh, type Bvh } from './bvh.js';
import { outwardSides } from './outward-sides.js';
import { areaVector, cornersOf, type Triangles } from './triangles.js';
import { weld } from './weld.js';

/**
 * A mesh's shape, ready for queries. Triangles are in the tree's order, and none is without area.
 */
export interface Surface extends Triangles, Bvh {
  /** For each triangle, its side that is outside: 1 anticlockwise, −1 clockwise, 0 both. */
  readonly outward: Int8Array;
  /** For each triangle, its number in the mesh. */
  readonly sources: Int32Array;
}

/** From three corners for each triangle, centred on the origin and at most `size` across. */
export function buildSurface(positions: Float32Array, size: number): Surface {
  const welded = weld(positions, size);
  const sides = outwardSides(welded);
  const sources = new Int32Array(sides.length)
    .map((_, triangle) => triangle)
    .filter((triangle) => length(areaVector(welded, triangle)) > 1e-14 * size * size);
  if (sources.length === 0) {
    throw new InputError('None of its faces has any area. Export the object as a surface mesh.');
  }
  const { boxes, links } = buildBvh(welded, sources);
  const corners = new Int32Array(3 * sources.length);
  const outward = new Int8Array(sources.length);
  for (let triangle = 0; triangle < sources.length; triangle++) {
    const source = sources[triangle];
    outward[triangle] = sides[source];
    for (let k = 0; k < 3; k++) corners[3 * triangle + k] = welded.corners[3 * source + k];
  }
  return { vertices: welded.vertices, corners, boxes, links, outward, sources };
}

/** Steps that fill a square evenly: the inverse of the plastic number, and its square. */
const SQUARE_STEPS = [0.7548776662466927, 0.5698402909980532];

/**
 * Points at equal steps of area along the triangles. Those are in the tree's order, which keeps
 * neighbours together, so the points spread more evenly than random ones.
 */
export function sampleEvenly(surface: Surface, count: number): { point: Vec3; triangle: number }[] {
  const areaUpTo = new Float64Array(surface.sources.length);
  let total = 0;
  for (let triangle = 0; triangle < areaUpTo.length; triangle++) {
    total += length(areaVector(surface, triangle));
    areaUpTo[triangle] = total;
  }
  let triangle = 0;
  return Array.from({ length: count }, (_, sample) => {
    while (areaUpTo[triangle] < ((sample + 0.5) / count) * total) triangle++;
    let [u, v] = SQUARE_STEPS.map((step) => (0.5 + step * (sample + 1)) % 1);
    if (u + v > 1) [u, v] = [1 - u, 1 - v];
    const [a, b, c] = cornersOf(surface, triangle);
    return { point: along(along(a, subtract(b, a), u), subtract(c, a), v), triangle };
  });
}
