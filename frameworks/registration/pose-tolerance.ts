import type { PoseTolerance } from './packed-pose.js';
import type { SurfaceIndex } from './surface-index.js';

/**
 * Two poses of a model may differ by a turn, and by a shift as long as the arc that this turn
 * gives its rim. Shifts within two cells of the index cannot be told apart.
 */
export function poseTolerance({ radius, grid }: SurfaceIndex, radians: number): PoseTolerance {
  return { cosine: Math.cos(radians), metres: Math.max(radians * radius, 2 * grid.cellSize) };
}
