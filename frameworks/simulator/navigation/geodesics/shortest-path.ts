import type { Vec3 } from '../../../geometry/vector.js';

export interface ShortestPath {
  /** The start, each bend, and the goal, all on the navmesh. */
  readonly points: readonly Vec3[];
  /** The sum of the straight lines between the points. */
  readonly geodesicDistance: number;
  /** Which of the goals it leads to. */
  readonly goalIndex: number;
}
