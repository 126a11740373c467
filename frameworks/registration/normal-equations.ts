import { solveSymmetric } from '../geometry/cholesky.js';
import type { Vec3 } from '../geometry/vector.js';

/** A small turn about the model's centre, and a shift, both in the model's frame. */
const FREEDOMS = 6;

/** One step of Gauss-Newton: weighted errors go in, and the change that lessens them comes out. */
export class NormalEquations {
  /** How the error that is added next grows with each freedom. */
  readonly slope: Float64Array = new Float64Array(FREEDOMS);
  /** After {@link solve}: radians, then metres. */
  readonly change: Float64Array = new Float64Array(FREEDOMS);
  /** The information matrix's lower triangle. */
  private readonly matrix: Float64Array = new Float64Array(FREEDOMS * FREEDOMS);

  /** Starts from how far a step is expected to turn and to shift, which holds still what is free. */
  reset(radians: number, metres: number): void {
    this.matrix.fill(0);
    this.change.fill(0);
    for (let k = 0; k < FREEDOMS; k++)
      this.matrix[(FREEDOMS + 1) * k] = (k < 3 ? radians : metres) ** -2;
  }

  /** For an error that grows as a point of the model's frame moves along the slope's last three. */
  setLever(point: ArrayLike<number>, at: number, center: Vec3): void {
    const { slope } = this;
    const x = point[at] - center[0], y = point[at + 1] - center[1], z = point[at + 2] - center[2]; // prettier-ignore
    slope[0] = y * slope[5] - z * slope[4];
    slope[1] = z * slope[3] - x * slope[5];
    slope[2] = x * slope[4] - y * slope[3];
  }

  /** @param weight the reciprocal of the error's variance */
  add(error: number, weight: number): void {
    const { matrix, change, slope } = this;
    for (let row = 0; row < FREEDOMS; row++) {
      const weighted = weight * slope[row];
      change[row] -= weighted * error;
      for (let column = 0; column <= row; column++)
        matrix[FREEDOMS * row + column] += weighted * slope[column];
    }
  }

  /** Returns the nats that the change should gain, or undefined if there is no solution. */
  solve(): number | undefined {
    const { matrix, change, slope } = this;
    slope.set(change);
    if (!solveSymmetric(matrix, change)) return undefined;
    let gain = 0;
    for (let k = 0; k < FREEDOMS; k++) gain += (change[k] * slope[k]) / 2;
    return gain;
  }
}
