import type { Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { leftOf } from './ground-plan.js';
import type { Triangle } from './navmesh/tile.js';
import { ANY_ISLAND, type PathFinder } from './path-finder.js';

const MAX_PIXELS = 50e6;

/** Rows run along +Z and columns along +X, from the least corner of the navmesh's bounds. */
export interface TopDownMap {
  readonly width: number;
  readonly height: number;
  readonly metersPerPixel: number;
  /** The point that the first pixel stands for. */
  readonly origin: Vec3;
  /** Row by row: the island at each pixel, or −1 where nothing is navigable. */
  readonly islands: Int32Array;
}

/** A slice of the navmesh, of what lies within `eps` of a level. Of storeys within it, the nearest. */
export function topDownMap(
  pathFinder: PathFinder,
  metersPerPixel: number,
  level: number,
  eps: number = 0.5,
): TopDownMap {
  const { min, max } = pathFinder.bounds;
  const [width, height] = [0, 2].map((axis) =>
    Math.floor((max[axis] - min[axis]) / metersPerPixel),
  );
  if (!(metersPerPixel > 0 && width * height <= MAX_PIXELS)) {
    throw new InputError(
      `A map of ${metersPerPixel} m a pixel cannot be made. Give a size above 0 that needs at most 50 million pixels.`,
    );
  }
  const islands = new Int32Array(width * height).fill(ANY_ISLAND);
  const gaps = new Float32Array(width * height).fill(eps);
  const map = { width, height, metersPerPixel, origin: [min[0], level, min[2]] as const, islands };
  pathFinder.islands.forEach((_, island) => {
    for (const triangle of pathFinder.triangles(island)) {
      forPixelsUnder(triangle, map, (pixel, ground) => {
        if (Math.abs(ground - level) > gaps[pixel]) return;
        gaps[pixel] = Math.abs(ground - level);
        islands[pixel] = island;
      });
    }
  });
  return map;
}

function forPixelsUnder(
  [a, b, c]: Triangle,
  { width, height, metersPerPixel, origin }: TopDownMap,
  visit: (pixel: number, ground: number) => void,
): void {
  const span = (axis: number, count: number): number[] => {
    const places = [a, b, c].map((corner) => (corner[axis] - origin[axis]) / metersPerPixel);
    const [first, last] = [Math.floor(Math.min(...places)), Math.ceil(Math.max(...places))];
    return [Math.max(0, first), Math.min(count - 1, last)];
  };
  const [[left, right], [top, bottom]] = [span(0, width), span(2, height)];
  const area = leftOf(a, b, c);
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      const point: Vec3 = [
        origin[0] + column * metersPerPixel,
        0,
        origin[2] + row * metersPerPixel,
      ];
      const u = leftOf(b, c, point) / area;
      const v = leftOf(c, a, point) / area;
      const w = 1 - u - v;
      if (Math.min(u, v, w) >= -1e-5) visit(row * width + column, u * a[1] + v * b[1] + w * c[1]);
    }
  }
}
