import { clamp } from '../../geometry/scalar.js';
import { BRIGHTNESS } from '../../registration/color.js';
import type { Hypotheses } from '../../registration/hypotheses.js';
import { featureSquare, ReadingFit } from '../../registration/reading-fit.js';
import { READING_FEATURES, type Readings } from '../../registration/readings.js';
import type { SurfaceIndex } from '../../registration/surface-index.js';
import { FEATURES } from '../../registration/surfels.js';
import type { ViewReadings } from './view-readings.js';

/** Variances past which a reading is nowhere near the surface. */
const MISSED_SQUARE = 8;
/** As a logarithm: the most that an object is taken to be lit more or less than its model. */
const MAX_EXPOSURE = 0.5;
/** What a colour agrees by where the model or the reading has none: as a fair match does. */
const NO_COLOR = 0.6;

/** How the readings that are on the object agree with a placed model. */
export interface ReadingAgreement {
  /** In [0, 1]: how well they lie on it. */
  readonly shape: number;
  /** The share that are nowhere near it. */
  readonly missed: number;
  /** In [0, 1]: how well the colours agree where they lie on it. */
  readonly color: number;
  /** How much better that is than if the model's colours were shuffled. */
  readonly pattern: number;
  /** How much more the model's colours vary there than those that were seen, if they do. */
  readonly blank: number;
}

/** Like exp(−square / 2), but cheaper and with heavier tails. */
export function bell(square: number): number {
  const root = 1 + square / 4;
  return 1 / (root * root);
}

/** From 1 for the same colour down towards 0. */
export function colorAgreement(
  surfels: Float32Array,
  at: number,
  readings: Readings,
  reading: number,
): number {
  const square = featureSquare(surfels, at, readings, reading);
  return square > 0 ? bell(square) : NO_COLOR;
}

/** Compares one set of readings with one hypothesis after another. */
export class ReadingCheck {
  /** How much brighter the readings were than the last model, as a logarithm. */
  exposure: number = 0;
  private readonly readings: ViewReadings;
  private readonly fit: ReadingFit = new ReadingFit();
  /** For each reading: how well it lies on the model, and on which surfel. */
  private readonly fits: Float32Array;
  private readonly matches: Int32Array;

  constructor(readings: ViewReadings) {
    this.readings = readings;
    this.fits = new Float32Array(readings.own);
    this.matches = new Int32Array(readings.own);
  }

  check(index: SurfaceIndex, hypotheses: Hypotheses, hypothesis: number): ReadingAgreement {
    const { readings, fit, fits, matches } = this;
    let whole = 0, total = 0, near = 0; // prettier-ignore
    for (let reading = 0; reading < readings.own; reading++) {
      const confidence = readings.confidences[reading];
      const found = fit.measure(index, hypotheses, hypothesis, readings, reading);
      whole += confidence;
      total += fits[reading] = found ? confidence * bell(fit.shapeSquare) : 0;
      matches[reading] = fit.at;
      if (found && fit.shapeSquare < MISSED_SQUARE) near += confidence;
    }
    const { brighter, blank } = this.compareSpreads(index.surfels);
    this.exposure = readings.biases[BRIGHTNESS] = clamp(brighter, -MAX_EXPOSURE, MAX_EXPOSURE);
    const [color, pattern] = this.compareColors(index.surfels);
    readings.biases[BRIGHTNESS] = 0;
    return { shape: total / whole, missed: 1 - near / whole, color, pattern, blank };
  }

  /** The mean agreement, and how much less it is between a reading and another's surfel. */
  private compareColors(surfels: Float32Array): [color: number, pattern: number] {
    const { readings, fits, matches } = this;
    let total = 1e-9, color = 0, pairs = 1e-9, pattern = 0; // prettier-ignore
    for (let reading = 0; reading < readings.own; reading++) {
      if (fits[reading] === 0) continue;
      const agreement = colorAgreement(surfels, matches[reading], readings, reading);
      total += fits[reading];
      color += fits[reading] * agreement;
      // Stepping by a large prime shuffles the readings.
      const other = (reading * 7919 + (readings.own >> 1)) % readings.own;
      const weight = fits[reading] * fits[other];
      if (weight === 0) continue;
      pairs += weight;
      pattern += weight * (agreement - colorAgreement(surfels, matches[other], readings, reading));
    }
    return [color / total, pattern / pairs];
  }

  /** Compares the mean and the variance of the colours seen with those of their surfels. */
  private compareSpreads(surfels: Float32Array): { brighter: number; blank: number } {
    const { readings, fits, matches } = this;
    let seenVariance = 0, modelVariance = 0, brighter = 0; // prettier-ignore
    for (let k = 0; k < readings.components.length; k++) {
      let total = 0, seen = 0, seenSquare = 0, model = 0, modelSquare = 0; // prettier-ignore
      for (let reading = 0; reading < readings.own; reading++) {
        const at = matches[reading] + FEATURES + 2 * k;
        const value = readings.values[readings.stride * reading + READING_FEATURES + k];
        const weight = fits[reading];
        if (weight === 0 || surfels[at + 1] === 0 || Number.isNaN(value)) continue;
        total += weight;
        seen += weight * value;
        seenSquare += weight * value * value;
        model += weight * surfels[at];
        modelSquare += weight * surfels[at] * surfels[at];
      }
      if (total === 0) continue;
      const unit = total * readings.components[k].error ** 2;
      seenVariance += (seenSquare - (seen * seen) / total) / unit;
      modelVariance += (modelSquare - (model * model) / total) / unit;
      if (k === BRIGHTNESS) brighter = (seen - model) / total;
    }
    return { brighter, blank: Math.max(0, bell(2 * seenVariance) - bell(2 * modelVariance)) };
  }
}
