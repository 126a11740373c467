import { nodeNear } from './cell-grid.js';
import type { SurfaceIndex } from './surface-index.js';
import * as surfel from './surfels.js';
import type { Hypotheses } from './hypotheses.js';
import { POSE_SIZE, TRANSLATION } from './packed-pose.js';
import { READING_FEATURES, type Readings } from './readings.js';

/*
 * Evidence is a log-likelihood ratio, in nats. A reading earns the most on a flat, plain surface
 * that it fits exactly. Shape and features each subtract a cost that levels off, so that one
 * outlier cannot sink the truth.
 */
const BEST_EVIDENCE = 9;
const MAX_SHAPE_COST = 11;
const MAX_FEATURE_COST = 8;
export const WORST_EVIDENCE = BEST_EVIDENCE - MAX_SHAPE_COST - MAX_FEATURE_COST / 2;

/** Follows a small cost, and never passes `most`. */
function levelOff(cost: number, most: number): number {
  return cost / Math.sqrt(1 + (cost * cost) / (most * most));
}

/** The weighted sum of a reading's squared feature errors against one surfel, in deviations. */
export function featureSquare(
  surfels: Float32Array,
  at: number,
  readings: Readings,
  reading: number,
): number {
  const { values, circular, biases } = readings;
  const first = readings.stride * reading + READING_FEATURES;
  let square = 0;
  for (let k = 0; k < circular.length; k++) {
    let difference = values[first + k] - biases[k] - surfels[at + surfel.FEATURES + 2 * k];
    if (circular[k]) difference -= Math.floor(difference + 0.5);
    square += difference * difference * surfels[at + surfel.FEATURES + 2 * k + 1] || 0;
  }
  return square;
}

export function featureCost(
  surfels: Float32Array,
  at: number,
  readings: Readings,
  reading: number,
): number {
  const square = featureSquare(surfels, at, readings, reading);
  return levelOff(square / 2 - surfels[at + surfel.FEATURE_SHARPNESS], MAX_FEATURE_COST);
}

/** How one reading sits on a model under one hypothesis. Reused, so that nothing is allocated. */
export class ReadingFit {
  /** The reading's location and normal in the model's frame. */
  readonly point: Float64Array = new Float64Array(6);
  /** The offset of the surfel that it was compared with. */
  at: number = 0;
  /** Metres from the surfel along its two tangents, and off its curved surface. */
  u: number = 0.5;
  v: number = 0.5;
  height: number = 0.5;
  /** Metres by which it lies past what the surfel covers, as it would beyond an edge. */
  overhang: number = 0.5;
  /** Radians by which its normal leans more than the surface does there. */
  tiltU: number = 0.5;
  tiltV: number = 0.5;
  /** The reciprocal variance of the height, and of the overhang. */
  heightPrecision: number = 0.5;
  /** The sum of those errors' squares, in standard deviations. */
  shapeSquare: number = 0.5;

  /** Returns false if the model has no surface nearby that faces the reading's way. */
  measure(
    index: SurfaceIndex,
    hypotheses: Hypotheses,
    hypothesis: number,
    readings: Readings,
    reading: number,
  ): boolean {
    const { point } = this;
    const { surfels: s } = index;
    const { poses: m } = hypotheses;
    const { values } = readings;
    const p = POSE_SIZE * hypothesis;
    const r = readings.stride * reading;
    for (let row = 0, k = p; row < 3; row++, k += 3) {
      point[row] =
        m[k] * values[r] +
        m[k + 1] * values[r + 1] +
        m[k + 2] * values[r + 2] +
        m[p + TRANSLATION + row];
      point[row + 3] = m[k] * values[r + 3] + m[k + 1] * values[r + 4] + m[k + 2] * values[r + 5];
    }
    const node = nodeNear(index.grid, point[0], point[1], point[2], point[3], point[4], point[5]);
    if (node < 0) return false;
    const at = node * index.stride;
    let u = 0, v = 0, height = 0, tiltU = 0, tiltV = 0, facing = 0; // prettier-ignore
    for (let axis = 0; axis < 3; axis++) {
      const offset = point[axis] - s[at + surfel.LOCATION + axis];
      const normal = point[3 + axis];
      u += offset * s[at + surfel.AXIS_U + axis];
      v += offset * s[at + surfel.AXIS_V + axis];
      height += offset * s[at + surfel.NORMAL + axis];
      tiltU += normal * s[at + surfel.AXIS_U + axis];
      tiltV += normal * s[at + surfel.AXIS_V + axis];
      facing += normal * s[at + surfel.NORMAL + axis];
    }
    if (facing < 0) return false;
    const leanU = s[at + surfel.BEND_U] * u;
    const leanV = s[at + surfel.BEND_V] * v;
    height += (leanU * u + leanV * v) / 2;
    tiltU -= leanU;
    tiltV -= leanV;
    const overhang = Math.max(0, Math.sqrt(u * u + v * v) - index.grid.cellSize);
    this.at = at;
    this.u = u;
    this.v = v;
    this.height = height;
    this.overhang = overhang;
    this.tiltU = tiltU;
    this.tiltV = tiltV;
    const precision = s[at + surfel.HEIGHT_PRECISION];
    this.heightPrecision = precision / (1 + precision * readings.extraVariance);
    this.shapeSquare =
      (height * height + overhang * overhang) * this.heightPrecision +
      tiltU * tiltU * s[at + surfel.TILT_U_PRECISION] +
      tiltV * tiltV * s[at + surfel.TILT_V_PRECISION];
    return true;
  }

  /**
   * What a reading that another model expects would cost this hypothesis.
   * @param trust in [0, 1]: how far that model's normal and features there can be relied on
   */
  disagreement(
    index: SurfaceIndex,
    hypotheses: Hypotheses,
    hypothesis: number,
    readings: Readings,
    reading: number,
    trust: number,
  ): number {
    const most = BEST_EVIDENCE - WORST_EVIDENCE;
    if (!this.measure(index, hypotheses, hypothesis, readings, reading)) return most;
    const { surfels } = index;
    const off = (this.height ** 2 + this.overhang ** 2) * this.heightPrecision;
    const place = levelOff(off / 2, MAX_SHAPE_COST);
    const features = levelOff(
      featureSquare(surfels, this.at, readings, reading) / 2,
      MAX_FEATURE_COST,
    );
    return place + trust * (levelOff(this.shapeSquare / 2, MAX_SHAPE_COST) - place + features);
  }

  evidence(
    index: SurfaceIndex,
    hypotheses: Hypotheses,
    hypothesis: number,
    readings: Readings,
    reading: number,
  ): number {
    if (!this.measure(index, hypotheses, hypothesis, readings, reading)) return WORST_EVIDENCE;
    const shapeCost = this.shapeSquare / 2 - index.surfels[this.at + surfel.SHAPE_SHARPNESS];
    const cost =
      levelOff(shapeCost, MAX_SHAPE_COST) + featureCost(index.surfels, this.at, readings, reading);
    return Math.max(WORST_EVIDENCE, BEST_EVIDENCE - cost);
  }
}
