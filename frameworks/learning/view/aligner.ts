import { cellAt, type SceneView } from '../../cmp/scene-view.js';
import { solveSymmetric } from '../../geometry/cholesky.js';
import { fromRotationVector, toMatrix } from '../../geometry/rotation.js';
import { vectorAt, type Vec3 } from '../../geometry/vector.js';
import { Contact } from './contact.js';
import type { Placement } from './pair-votes.js';
import type { Sighting } from './points.js';
import type { Shell } from './shell.js';

/** How far a point in empty space looks for cover, in cells. */
const MAX_CELLS_TO_COVER = 8;
/** Holds still what the points leave free, such as a ball's turn. In points' worth of weight. */
const DAMPING = 0.05;

/** Turns a placement about a point of the model, and then shifts it. */
export function nudge(m: Placement, turn: Vec3, center: Vec3, shift: Vec3): void {
  const r = toMatrix(fromRotationVector(turn));
  for (let axis = 0; axis < 3; axis++) m[9 + axis] -= center[axis];
  for (let column = 0; column < 4; column++) {
    const [at, step] = column < 3 ? [column, 3] : [9, 1];
    const x = m[at], y = m[at + step], z = m[at + 2 * step]; // prettier-ignore
    for (let row = 0; row < 3; row++)
      m[at + row * step] = r[3 * row] * x + r[3 * row + 1] * y + r[3 * row + 2] * z;
  }
  for (let axis = 0; axis < 3; axis++) m[9 + axis] += center[axis] + shift[axis];
}

/** Moves a placement so that what was seen lies on the model, and the model inside its outline. */
export class Aligner {
  private readonly contact: Contact = new Contact();
  private readonly matrix: Float64Array = new Float64Array(36);
  private readonly change: Float64Array = new Float64Array(6);
  private readonly slope: Float64Array = new Float64Array(6);
  /** In the model's frame: where the error in hand acts, from the model's centre. */
  private readonly lever: Float64Array = new Float64Array(3);

  /**
   * One Gauss-Newton step.
   * @param tolerance metres of error at which a point counts a quarter
   * @param outline with this, points of the model that hang in its empty space are drawn in too
   */
  step(shell: Shell, m: Placement, seen: Sighting, tolerance: number, outline?: Outline): void {
    const { matrix, change } = this;
    matrix.fill(0);
    change.fill(0);
    for (let axis = 0; axis < 3; axis++) {
      matrix[7 * axis] = DAMPING * (shell.diagonal / 3) ** 2;
      matrix[7 * (axis + 3)] = DAMPING;
    }
    this.addSeen(shell, m, seen, tolerance);
    if (outline) this.addOutline(shell, m, outline, seen.certain);
    if (solveSymmetric(matrix, change))
      nudge(m, vectorAt(change, 0), shell.center, vectorAt(change, 3));
  }

  private addSeen(shell: Shell, m: Placement, seen: Sighting, tolerance: number): void {
    const { contact, lever } = this;
    const { normals } = shell;
    for (let point = 0; point < seen.count; point++) {
      if (!contact.measure(shell, m, seen, point) || contact.facing < 0.5) continue;
      const { node, height, overhang, location, aside } = contact;
      const certain = point < seen.certain;
      if (!certain && (overhang > 0 || contact.facing < 0.8)) continue;
      const weight = (certain ? 1 : 0.5) / (1 + (height / tolerance) ** 2) ** 2;
      for (let axis = 0; axis < 3; axis++) lever[axis] = location[axis] - shell.center[axis];
      this.addError(
        normals[3 * node],
        normals[3 * node + 1],
        normals[3 * node + 2],
        height,
        weight,
      );
      if (overhang > 0) this.addError(aside[0], aside[1], aside[2], overhang, weight);
    }
  }

  private addOutline(shell: Shell, m: Placement, outline: Outline, seenPoints: number): void {
    const { view, nearest, error } = outline;
    const { locations: p } = shell;
    for (let at = 0; at < p.length; at += 3) {
      const dx = p[at] - m[9], dy = p[at + 1] - m[10], dz = p[at + 2] - m[11]; // prettier-ignore
      const z = m[2] * dx + m[5] * dy + m[8] * dz;
      const cell = cellAt(
        view,
        m[0] * dx + m[3] * dy + m[6] * dz,
        m[1] * dx + m[4] * dy + m[7] * dz,
        z,
      );
      const behind = 3 * error - z;
      if (cell < 0 || !(nearest[cell] > behind)) continue;
      const way = wayToCover(outline, cell, behind);
      if (!way) continue;
      const cells = Math.hypot(way[0], way[1]);
      const right = way[0] / cells, up = -way[1] / cells; // prettier-ignore
      for (let axis = 0; axis < 3; axis++) this.lever[axis] = p[at + axis] - shell.center[axis];
      const metres = (-z * cells) / view.intrinsics.fx;
      const weight = seenPoints / shell.count / (1 + cells / 3);
      this.addError(
        m[0] * right + m[1] * up,
        m[3] * right + m[4] * up,
        m[6] * right + m[7] * up,
        metres,
        weight,
      );
    }
  }

  /** An error that grows as the point at the lever moves along (x, y, z). */
  private addError(x: number, y: number, z: number, error: number, weight: number): void {
    const { matrix, change, slope, lever } = this;
    slope[0] = lever[1] * z - lever[2] * y;
    slope[1] = lever[2] * x - lever[0] * z;
    slope[2] = lever[0] * y - lever[1] * x;
    slope[3] = x;
    slope[4] = y;
    slope[5] = z;
    for (let row = 0; row < 6; row++) {
      const weighted = weight * slope[row];
      change[row] -= weighted * error;
      for (let column = 0; column <= row; column++)
        matrix[6 * row + column] += weighted * slope[column];
    }
  }
}

/** Where a view shows empty space. */
export interface Outline {
  readonly view: SceneView;
  /** The least depth in and beside each cell, or 0 if that is not known. */
  readonly nearest: Float32Array;
  /** Metres by which the view's depths stray. */
  readonly error: number;
}

const WAYS = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]]; // prettier-ignore

/** In cells right and down, to the nearest surface that is no deeper than `depth`. */
function wayToCover(
  { view, nearest }: Outline,
  cell: number,
  depth: number,
): [number, number] | undefined {
  for (let cells = 1; cells <= MAX_CELLS_TO_COVER; cells++) {
    let right = 0, down = 0, count = 0; // prettier-ignore
    for (const way of WAYS) {
      if (!(nearest[cell + cells * (way[1] * view.columns + way[0])] <= depth)) continue;
      right += way[0];
      down += way[1];
      count++;
    }
    if (count === 0) continue;
    const size = Math.hypot(right, down);
    return size > 0 ? [(cells * right) / size, (cells * down) / size] : undefined;
  }
  return undefined;
}
