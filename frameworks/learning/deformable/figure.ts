import { mean } from '../../geometry/scalar.js';
import type { Vec3 } from '../../geometry/vector.js';

/** A place on a line in the XY plane, and the unit direction in which the line was followed there. */
export interface LinePoint {
  readonly location: Vec3;
  readonly direction: Vec3;
}

/** Numbers for each point: x, y, and its direction's x and y. */
export const STRIDE = 4;

/** Lines in a plane, moved so that their centroid is the origin and scaled to a radius of 1. */
export interface Figure {
  readonly count: number;
  readonly points: Float64Array;
  /** What was taken out, in metres: the centroid, and the root mean square distance from it. */
  readonly centre: Vec3;
  readonly radius: number;
}

/** Metres. A dot is not blown up to the size of a letter. */
const MIN_RADIUS = 0.002;
/** A longer figure is thinned to this many points, which bounds the cost of a fit. */
const MAX_POINTS = 200;

export function figureOf(all: readonly LinePoint[]): Figure {
  const every = Math.ceil(all.length / MAX_POINTS);
  const line = all.filter((_, at) => at % every === 0);
  const [x, y, z] = [0, 1, 2].map((axis) => mean(line.map(({ location }) => location[axis])));
  const spread = mean(line.map(({ location }) => (location[0] - x) ** 2 + (location[1] - y) ** 2));
  const radius = Math.max(MIN_RADIUS, Math.sqrt(spread));
  const points = Float64Array.from(
    line.flatMap(({ location, direction }) => [
      (location[0] - x) / radius,
      (location[1] - y) / radius,
      direction[0],
      direction[1],
    ]),
  );
  return { count: line.length, points, centre: [x, y, z], radius };
}
