import { solveSymmetric } from '../geometry/cholesky.js';
import type { SurfaceIndex } from './surface-index.js';
import * as surfel from './surfels.js';
import { POSE_SIZE, type Hypotheses } from './hypotheses.js';
import { ReadingFit } from './reading-fit.js';
import type { Readings } from './readings.js';

/** A reading whose squared error is this many variances counts half. */
const HALF_WEIGHT_SQUARE = 10;
/** How far one step expects to turn, in radians, and to move, in location errors. */
const TURN_PRIOR = 0.2;
const MOVE_PRIOR = 4;

/**
 * Moves a hypothesis so that the readings lie on the model's surface and share its normals:
 * Gauss-Newton over a small turn about the model's centre, and a shift.
 */
export class PoseRefiner {
  private readonly fit: ReadingFit = new ReadingFit();
  private readonly matrix: Float64Array = new Float64Array(36);
  private readonly change: Float64Array = new Float64Array(6);
  private readonly slope: Float64Array = new Float64Array(6);
  private readonly turn: Float64Array = new Float64Array(9);

  /** Stops early once a step gains next to nothing. */
  refine(
    index: SurfaceIndex,
    hypotheses: Hypotheses,
    hypothesis: number,
    readings: Readings,
    mostSteps: number,
  ): void {
    const { matrix, change, slope } = this;
    for (let step = 0; step < mostSteps; step++) {
      matrix.fill(0);
      change.fill(0);
      for (let axis = 0; axis < 3; axis++) {
        matrix[7 * axis] = TURN_PRIOR ** -2;
        matrix[7 * (axis + 3)] = (MOVE_PRIOR * index.locationError) ** -2;
      }
      for (let reading = 0; reading < readings.count; reading++) {
        if (this.fit.measure(index, hypotheses, hypothesis, readings, reading))
          this.addReading(index);
      }
      slope.set(change);
      if (!solveSymmetric(matrix, change)) return;
      this.apply(index, hypotheses.poses, POSE_SIZE * hypothesis);
      let gain = 0;
      for (let k = 0; k < 6; k++) gain += (change[k] * slope[k]) / 2;
      if (gain < 0.3) return;
    }
  }

  private addReading(index: SurfaceIndex): void {
    const { at, u, v, height, overhang, tiltU, tiltV, shapeSquare } = this.fit;
    const s = index.surfels;
    const trust = 1 / (1 + shapeSquare / HALF_WEIGHT_SQUARE);
    const bendU = s[at + surfel.BEND_U];
    const bendV = s[at + surfel.BEND_V];
    const heightWeight = trust * s[at + surfel.HEIGHT_PRECISION];
    this.setSlope(index, 1, bendU * u, bendV * v, -1);
    this.addError(height, heightWeight);
    this.setSlope(index, 0, -bendU, 0, surfel.AXIS_U);
    this.addError(tiltU, trust * s[at + surfel.TILT_U_PRECISION]);
    this.setSlope(index, 0, 0, -bendV, surfel.AXIS_V);
    this.addError(tiltV, trust * s[at + surfel.TILT_V_PRECISION]);
    if (overhang === 0) return;
    const across = Math.sqrt(u * u + v * v);
    this.setSlope(index, 0, u / across, v / across, -1);
    this.addError(overhang, heightWeight);
  }

  /**
   * The slope of an error that grows as the reading moves along (n, u, v) in the surfel's axes and,
   * unless `tiltAxis` is −1, as its normal leans along that axis.
   */
  private setSlope(
    { surfels: s, center }: SurfaceIndex,
    n: number,
    u: number,
    v: number,
    tiltAxis: number,
  ): void {
    const { slope } = this;
    const { point, at } = this.fit;
    for (let axis = 0; axis < 3; axis++) {
      const k = at + axis;
      slope[3 + axis] =
        n * s[k + surfel.NORMAL] + u * s[k + surfel.AXIS_U] + v * s[k + surfel.AXIS_V];
    }
    const x = point[0] - center[0];
    const y = point[1] - center[1];
    const z = point[2] - center[2];
    slope[0] = y * slope[5] - z * slope[4];
    slope[1] = z * slope[3] - x * slope[5];
    slope[2] = x * slope[4] - y * slope[3];
    if (tiltAxis < 0) return;
    const a = at + tiltAxis;
    slope[0] += point[4] * s[a + 2] - point[5] * s[a + 1];
    slope[1] += point[5] * s[a] - point[3] * s[a + 2];
    slope[2] += point[3] * s[a + 1] - point[4] * s[a];
  }

  private addError(error: number, weight: number): void {
    const { matrix, change, slope } = this;
    for (let row = 0; row < 6; row++) {
      const weighted = weight * slope[row];
      change[row] -= weighted * error;
      for (let column = 0; column <= row; column++)
        matrix[6 * row + column] += weighted * slope[column];
    }
  }

  /** The turn is Cayley's rotation for the solved vector: exactly rigid, and free of sines. */
  private apply({ center }: SurfaceIndex, poses: Float64Array, at: number): void {
    const { change, turn } = this;
    const x = change[0] / 2;
    const y = change[1] / 2;
    const z = change[2] / 2;
    const f = 2 / (1 + x * x + y * y + z * z);
    turn[0] = 1 - f * (y * y + z * z);
    turn[1] = f * (x * y - z);
    turn[2] = f * (x * z + y); // prettier-ignore
    turn[3] = f * (x * y + z);
    turn[4] = 1 - f * (x * x + z * z);
    turn[5] = f * (y * z - x); // prettier-ignore
    turn[6] = f * (x * z - y);
    turn[7] = f * (y * z + x);
    turn[8] = 1 - f * (x * x + y * y); // prettier-ignore
    for (let column = 0; column < 3; column++) this.turnVector(poses, at + column, 3);
    for (let axis = 0; axis < 3; axis++) poses[at + 9 + axis] -= center[axis];
    this.turnVector(poses, at + 9, 1);
    for (let axis = 0; axis < 3; axis++) poses[at + 9 + axis] += center[axis] + change[3 + axis];
  }

  private turnVector(values: Float64Array, at: number, stride: number): void {
    const { turn } = this;
    const x = values[at];
    const y = values[at + stride];
    const z = values[at + 2 * stride];
    for (let row = 0; row < 3; row++) {
      values[at + row * stride] = turn[3 * row] * x + turn[3 * row + 1] * y + turn[3 * row + 2] * z;
    }
  }
}
