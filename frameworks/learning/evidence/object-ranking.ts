import { range } from '../../geometry/scalar.js';
import { pairScore, PointPair } from '../../memory/pair-table.js';
import type { SurfaceIndex } from '../../memory/surface-index.js';
import { FEATURE_SHARPNESS } from '../../memory/surfels.js';
import { featureSquare } from './reading-fit.js';
import type { Readings } from './readings.js';

/** A reading is compared with this many of a model's seeds, and paired with this many readings. */
const FEATURE_SAMPLES = 24;
const PARTNERS = 8;
/** The likelihood of features that none of the samples has. */
const LEAST_LIKELIHOOD = 1e-3;
/** A reading's pairs are far from independent, so together they count as this many. */
const PAIRS_WORTH = 2;

/**
 * Ranks objects without knowing any pose, by whether they have the readings' features somewhere and
 * pairs of points like the readings' pairs. It costs a hundredth of a search for poses, so searching
 * only the first few keeps an episode's cost nearly flat in the number of objects.
 */
export class ObjectRanking {
  private readonly indexes: readonly SurfaceIndex[];
  private readonly readings: Readings;
  /** Nats. */
  private readonly scores: Float64Array;
  private scored: number = 0;

  constructor(indexes: readonly SurfaceIndex[], readings: Readings) {
    this.indexes = indexes;
    this.readings = readings;
    this.scores = new Float64Array(indexes.length);
  }

  /** The best objects' numbers, best first: at most `most`, and none more than `margin` nats behind. */
  leaders(most: number, margin: number): number[] {
    const { scores } = this;
    while (this.scored < this.readings.count) this.add(this.scored++);
    const bar = scores.reduce((highest, score) => Math.max(highest, score), -Infinity) - margin;
    return range(scores.length)
      .filter((object) => scores[object] >= bar)
      .sort((a, b) => scores[b] - scores[a])
      .slice(0, most);
  }

  private add(reading: number): void {
    const { indexes, readings, scores } = this;
    const pairs = range(Math.min(reading, PARTNERS)).map((back) => {
      const pair = new PointPair();
      pair.measure(
        readings.values,
        readings.stride * reading,
        readings.stride * (reading - 1 - back),
      );
      return pair;
    });
    const weight = Math.min(1, PAIRS_WORTH / pairs.length);
    for (let object = 0; object < indexes.length; object++) {
      scores[object] += featureScore(indexes[object], readings, reading);
      for (const pair of pairs) scores[object] += weight * pairScore(indexes[object].pairs, pair);
    }
  }
}

function featureScore(
  { seeds, surfels }: SurfaceIndex,
  readings: Readings,
  reading: number,
): number {
  let likelihood = 0;
  for (let sample = 0; sample < FEATURE_SAMPLES; sample++) {
    const at = seeds[((sample * seeds.length) / FEATURE_SAMPLES) | 0];
    const cost =
      featureSquare(surfels, at, readings, reading) / 2 - surfels[at + FEATURE_SHARPNESS];
    if (cost < 10) likelihood += Math.exp(-cost);
  }
  return Math.log(LEAST_LIKELIHOOD + likelihood / FEATURE_SAMPLES);
}
