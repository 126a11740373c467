import { cellAt, type SceneView } from '../cmp/scene-view.js';
import type { NormalEquations } from './normal-equations.js';
import { TRANSLATION } from './packed-pose.js';
import type { Residual } from './pose-refiner.js';
import type { SurfaceIndex } from './surface-index.js';
import { LOCATION, NORMAL } from './surfels.js';

/** Depth errors by which the camera must have seen past a surfel, in every cell round it. */
const CLEARANCE = 4;
/** Cells by which a depth camera's outlines wander. */
const BLUR = 2;
/** Depth errors by which an outline is less sure than a depth. */
const OUTLINE_ERROR = 2;
/** How far a surfel in empty space looks for cover, in cells; and at how many it pulls with half its force. */
const MAX_CELLS_TO_COVER = 8;
const HALF_PULL_CELLS = 3;
const WAYS = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]]; // prettier-ignore

/**
 * The space that a depth frame shows to be empty. It has far more lines of sight than a model has
 * surfels, so each surfel looks up its own line, where `EmptySpace` walks along each line.
 */
export class SeenSpace {
  readonly view: SceneView;
  /** Of the surfel that was last located: its cell, and its metres along the optical axis. */
  cell: number = 0;
  depth: number = 0.5;
  /** The cosine between its normal and the way to the camera. */
  facing: number = 0.5;
  /** The least depth within the blur of each cell. */
  private readonly nearest: Float32Array;

  constructor(view: SceneView) {
    this.view = view;
    this.nearest = nearestDepths(view);
  }

  /** Finds where a surfel appears under a packed pose. Its cell is −1 if it is outside the frame. */
  locate(s: Float32Array, at: number, m: Float64Array, pose: number): void {
    const x = s[at + LOCATION] - m[pose + TRANSLATION];
    const y = s[at + LOCATION + 1] - m[pose + TRANSLATION + 1];
    const z = s[at + LOCATION + 2] - m[pose + TRANSLATION + 2];
    const towards = -(x * s[at + NORMAL] + y * s[at + NORMAL + 1] + z * s[at + NORMAL + 2]);
    const right = m[pose] * x + m[pose + 3] * y + m[pose + 6] * z;
    const up = m[pose + 1] * x + m[pose + 4] * y + m[pose + 7] * z;
    const back = m[pose + 2] * x + m[pose + 5] * y + m[pose + 8] * z;
    this.facing = towards / Math.sqrt(x * x + y * y + z * z);
    this.depth = -back;
    this.cell = cellAt(this.view, right, up, back);
  }

  /**
   * Whether the located surfel would have hidden what the camera saw.
   * @param error metres by which it may be off the true surface
   */
  seenThrough(error: number): boolean {
    return (
      this.view.depths[this.cell] > 0 && this.nearest[this.cell] > this.depth + CLEARANCE * error
    );
  }

  /**
   * Draws surfels that hang in empty space towards the nearest surface that would cover them.
   * @param error metres by which the frame's depths stray
   * @param readings how many the whole model's surfels weigh as much as
   */
  outline(error: number, readings: number): Residual {
    return {
      addTo: (equations, index, poses, pose): void => {
        const weight =
          readings / (index.surfels.length / index.stride) / (OUTLINE_ERROR * error) ** 2;
        for (let at = 0; at < index.surfels.length; at += index.stride) {
          this.locate(index.surfels, at, poses, pose);
          if (this.cell >= 0 && this.seenThrough(error))
            this.pull(equations, index, at, poses.subarray(pose), CLEARANCE * error, weight);
        }
      },
    };
  }

  private pull(
    equations: NormalEquations,
    { surfels, center }: SurfaceIndex,
    at: number,
    m: Float64Array,
    slack: number,
    weight: number,
  ): void {
    const [right, down] = this.wayToCover(this.depth + slack);
    const cells = Math.hypot(right, down);
    if (cells === 0) return;
    for (let axis = 0; axis < 3; axis++)
      equations.slope[3 + axis] = (m[3 * axis] * right - m[3 * axis + 1] * down) / cells;
    equations.setLever(surfels, at + LOCATION, center);
    const metres = (this.depth * cells) / this.view.intrinsics.fx;
    equations.add(metres, weight / (1 + cells / HALF_PULL_CELLS));
  }

  /** In cells right and down, to the nearest surface that is no deeper than `depth`; or no way. */
  private wayToCover(depth: number): [number, number] {
    const { nearest, cell } = this;
    const { columns } = this.view;
    for (let cells = 1; cells <= MAX_CELLS_TO_COVER; cells++) {
      let right = 0, down = 0, covered = false; // prettier-ignore
      for (const way of WAYS) {
        const column = (cell % columns) + cells * way[0];
        if (column < 0 || column >= columns) continue;
        if (!(nearest[cell + cells * (way[1] * columns + way[0])] <= depth)) continue;
        right += way[0];
        down += way[1];
        covered = true;
      }
      const size = Math.hypot(right, down) || 1;
      if (covered) return [(cells * right) / size, (cells * down) / size];
    }
    return [0, 0];
  }
}

/** A minimum filter, along rows and then along columns, that passes over cells without depth. */
function nearestDepths({ depths, columns }: SceneView): Float32Array {
  let nearest = depths.map((depth) => depth || Infinity);
  for (const step of [1, columns]) {
    const before = nearest;
    nearest = before.slice();
    for (let by = step; by <= BLUR * step; by += step) {
      for (let cell = by; cell < before.length; cell++) {
        if (step === 1 && cell % columns < by) continue;
        nearest[cell] = Math.min(nearest[cell], before[cell - by]);
        nearest[cell - by] = Math.min(nearest[cell - by], before[cell]);
      }
    }
  }
  return nearest;
}
