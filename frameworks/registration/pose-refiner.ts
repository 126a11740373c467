import type { Hypotheses } from './hypotheses.js';
import { NormalEquations } from './normal-equations.js';
import { movePose, POSE_SIZE } from './packed-pose.js';
import { ReadingFit } from './reading-fit.js';
import type { Readings } from './readings.js';
import type { SurfaceIndex } from './surface-index.js';
import * as surfel from './surfels.js';

/** A reading whose squared error is this many variances counts half (Cauchy's kernel). */
const HALF_WEIGHT_SQUARE = 10;
/** How far one step expects to turn, in radians, and to move, in location errors. */
const TURN_PRIOR = 0.2;
const MOVE_PRIOR = 4;
/** Nats. A step that gains less is the last. */
const MIN_GAIN = 0.3;

/** Errors of another kind than the readings', which a pose should also keep small. */
export interface Residual {
  /** @param at the offset of the packed pose */
  addTo(equations: NormalEquations, index: SurfaceIndex, poses: Float64Array, at: number): void;
}

/**
 * Moves a hypothesis so that the readings lie on the model's surface and share its normals:
 * point-to-plane ICP on curved surfels, solved by Gauss-Newton.
 */
export class PoseRefiner {
  private readonly fit: ReadingFit = new ReadingFit();
  private readonly equations: NormalEquations = new NormalEquations();

  refine(
    index: SurfaceIndex,
    hypotheses: Hypotheses,
    hypothesis: number,
    readings: Readings,
    maxSteps: number,
    other?: Residual,
  ): void {
    const { equations, fit } = this;
    const at = POSE_SIZE * hypothesis;
    for (let step = 0; step < maxSteps; step++) {
      equations.reset(TURN_PRIOR, MOVE_PRIOR * index.locationError);
      for (let reading = 0; reading < readings.count; reading++) {
        if (fit.measure(index, hypotheses, hypothesis, readings, reading))
          this.addReading(index, readings.confidences[reading]);
      }
      other?.addTo(equations, index, hypotheses.poses, at);
      const gain = equations.solve();
      if (gain === undefined) return;
      movePose(hypotheses.poses, at, equations.change, index.center);
      if (gain < MIN_GAIN) return;
    }
  }

  private addReading(index: SurfaceIndex, confidence: number): void {
    const { equations, fit } = this;
    const { at, u, v, height, overhang, tiltU, tiltV } = fit;
    const s = index.surfels;
    const doubt = 1 + fit.shapeSquare / HALF_WEIGHT_SQUARE;
    // A doubtful reading that also fits badly is most likely on something else.
    const trust = confidence / (doubt * (confidence + (1 - confidence) * doubt * doubt));
    const bendU = s[at + surfel.BEND_U];
    const bendV = s[at + surfel.BEND_V];
    this.setSlope(index, 1, bendU * u, bendV * v, -1);
    equations.add(height, trust * fit.heightPrecision);
    this.setSlope(index, 0, -bendU, 0, surfel.AXIS_U);
    equations.add(tiltU, trust * s[at + surfel.TILT_U_PRECISION]);
    this.setSlope(index, 0, 0, -bendV, surfel.AXIS_V);
    equations.add(tiltV, trust * s[at + surfel.TILT_V_PRECISION]);
    if (overhang === 0) return;
    const across = Math.sqrt(u * u + v * v);
    this.setSlope(index, 0, u / across, v / across, -1);
    equations.add(overhang, trust * fit.heightPrecision);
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
    const { slope } = this.equations;
    const { point, at } = this.fit;
    for (let axis = 0; axis < 3; axis++) {
      const k = at + axis;
      slope[3 + axis] =
        n * s[k + surfel.NORMAL] + u * s[k + surfel.AXIS_U] + v * s[k + surfel.AXIS_V];
    }
    this.equations.setLever(point, 0, center);
    if (tiltAxis < 0) return;
    const a = at + tiltAxis;
    slope[0] += point[4] * s[a + 2] - point[5] * s[a + 1];
    slope[1] += point[5] * s[a] - point[3] * s[a + 2];
    slope[2] += point[3] * s[a + 1] - point[4] * s[a];
  }
}
