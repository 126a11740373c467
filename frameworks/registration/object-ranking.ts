import { range } from '../geometry/scalar.js';
import { pairScore, PointPair } from './pair-table.js';
import type { SurfaceIndex } from './surface-index.js';
import { FEATURE_SHARPNESS } from './surfels.js';
import { featureSquare } from './reading-fit.js';
import type { Readings } from './readings.js';

/** A reading is compared with this many of a model's seeds, and paired with this many readings. */
const FEATURE_SAMPLES = 24;
const PARTNERS = 8;
/** The likelihood of features that none of the samples has. */
const MIN_LIKELIHOOD = 1e-3;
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
  /** Nats, from each object's first `scored` readings. A reading never raises a score. */
  private readonly scores: Float64Array;
  private readonly scored: Int32Array;
  /** For each reading, its pairs with those just before it. */
  private readonly pairs: PointPair[][] = [];

  constructor(indexes: readonly SurfaceIndex[], readings: Readings) {
    this.indexes = indexes;
    this.readings = readings;
    this.scores = new Float64Array(indexes.length);
    this.scored = new Int32Array(indexes.length);
  }

  /** The best objects' numbers, best first: at most `most`, and none more than `margin` nats behind. */
  leaders(most: number, margin: number): number[] {
    const { scores, pairs, readings } = this;
    while (pairs.length < readings.count) pairs.push(this.pairsOf(pairs.length));
    const bestFirst = (a: number, b: number): number => scores[b] - scores[a] || a - b;
    let leaders: number[] = [];
    let bar = -Infinity;
    for (const object of range(scores.length).sort(bestFirst)) {
      if (!this.staysAbove(object, bar)) continue;
      leaders = [...leaders, object].sort(bestFirst).slice(0, most);
      bar = Math.max(
        scores[leaders[0]] - margin,
        leaders.length === most ? scores[leaders[most - 1]] : -Infinity,
      );
    }
    return leaders.filter((object) => scores[object] >= bar);
  }

  /** Scores the readings that the object has not had, but stops once it is below the bar. */
  private staysAbove(object: number, bar: number): boolean {
    const { scores, scored, readings } = this;
    const index = this.indexes[object];
    while (scored[object] < readings.count && scores[object] >= bar) {
      const reading = scored[object]++;
      const pairs = this.pairs[reading];
      const weight = Math.min(1, PAIRS_WORTH / pairs.length);
      const { confidences } = readings;
      scores[object] += confidences[reading] * featureScore(index, readings, reading);
      for (let back = 0; back < pairs.length; back++) {
        const confidence = Math.min(confidences[reading], confidences[reading - 1 - back]);
        scores[object] += confidence * weight * pairScore(index.pairs, pairs[back]);
      }
    }
    return scores[object] >= bar;
  }

  private pairsOf(reading: number): PointPair[] {
    const { values, stride } = this.readings;
    return range(Math.min(reading, PARTNERS)).map((back) => {
      const pair = new PointPair();
      pair.measure(values, stride * reading, stride * (reading - 1 - back));
      return pair;
    });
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
  return Math.log(Math.min(1, MIN_LIKELIHOOD + likelihood / FEATURE_SAMPLES));
}
