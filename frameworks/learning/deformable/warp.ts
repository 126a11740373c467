import { solveSymmetric } from '../../geometry/cholesky.js';
import { STRIDE, type Figure } from './figure.js';

/** The bumps stand on a square grid that reaches this many of the figure's radii from its centre. */
const GRID = 4;
const GRID_REACH = 1.35;
const BUMP_WIDTH = 0.8;
/** The terms are a shift, the two that stretch, shear and turn, and then the bumps. */
const AFFINE_TERMS = 3;
const TERMS = AFFINE_TERMS + GRID ** 2;

/** What a term's squared coefficient costs, against the points' mean squared gap. A shift is nearly free. */
const stiffness = (term: number): number => (term === 0 ? 0.001 : 0.1);

const gridLine = (index: number): number => GRID_REACH * ((2 * index) / (GRID - 1) - 1);

/** A smooth deformation of one figure: an affine map, plus a Gaussian bump at each node of a grid. */
export class Warp {
  /** The figure's points as deformed. */
  readonly points: Float64Array;
  private readonly figure: Figure;
  /** For each point, each term's value, and its slope along the point's direction. */
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;

  constructor(figure: Figure) {
    this.figure = figure;
    this.points = figure.points.slice();
    this.values = new Float64Array(TERMS * figure.count);
    this.slopes = new Float64Array(TERMS * figure.count);
    for (let point = 0; point < figure.count; point++) {
      const [x, y, dx, dy] = figure.points.subarray(STRIDE * point);
      this.values.set([1, x, y], TERMS * point);
      this.slopes.set([0, dx, dy], TERMS * point);
      for (let bump = 0; bump < GRID ** 2; bump++) {
        const u = (x - gridLine(bump % GRID)) / BUMP_WIDTH;
        const v = (y - gridLine(Math.floor(bump / GRID))) / BUMP_WIDTH;
        const value = Math.exp(-(u * u + v * v) / 2);
        this.values[TERMS * point + AFFINE_TERMS + bump] = value;
        this.slopes[TERMS * point + AFFINE_TERMS + bump] =
          (-value * (u * dx + v * dy)) / BUMP_WIDTH;
      }
    }
  }

  /**
   * Bends towards targets by ridge regression, and returns the strain that this takes.
   * @param pulls for each point: its weight, then that times its target's x, and times its y
   */
  bend(pulls: Float64Array): number {
    const { values, figure } = this;
    const matrix = new Float64Array(TERMS * TERMS);
    const [alongX, alongY] = [new Float64Array(TERMS), new Float64Array(TERMS)];
    for (let point = 0; point < figure.count; point++) {
      const weight = pulls[3 * point];
      const x = pulls[3 * point + 1] - weight * figure.points[STRIDE * point];
      const y = pulls[3 * point + 2] - weight * figure.points[STRIDE * point + 1];
      for (let row = 0, at = TERMS * point; row < TERMS; row++) {
        const value = values[at + row];
        alongX[row] += value * x;
        alongY[row] += value * y;
        for (let column = 0; column <= row; column++)
          matrix[row * TERMS + column] += weight * value * values[at + column];
      }
    }
    for (let term = 0; term < TERMS; term++) matrix[term * TERMS + term] += stiffness(term);
    solveSymmetric(matrix.slice(), alongX);
    solveSymmetric(matrix, alongY);
    this.apply(alongX, alongY);
    return alongX.reduce((sum, x, term) => sum + stiffness(term) * (x * x + alongY[term] ** 2), 0);
  }

  private apply(alongX: Float64Array, alongY: Float64Array): void {
    const { values, slopes, points } = this;
    points.set(this.figure.points);
    for (let at = 0, entry = 0; at < points.length; at += STRIDE) {
      for (let term = 0; term < TERMS; term++, entry++) {
        points[at] += values[entry] * alongX[term];
        points[at + 1] += values[entry] * alongY[term];
        points[at + 2] += slopes[entry] * alongX[term];
        points[at + 3] += slopes[entry] * alongY[term];
      }
      const length = Math.sqrt(points[at + 2] ** 2 + points[at + 3] ** 2) || 1;
      points[at + 2] /= length;
      points[at + 3] /= length;
    }
  }
}
