import type { OrientedPoint } from '../../cmp/point-pair.js';
import { invert, transformPoint } from '../../geometry/pose.js';
import type { Random } from '../../geometry/random.js';
import { rotate } from '../../geometry/rotation.js';
import { vectorAt } from '../../geometry/vector.js';
import { FEATURES, LOCATION, NORMAL } from '../../memory/surfels.js';
import type { SurfaceTarget } from '../surface-goal.js';
import type { HypothesisPool } from './hypothesis-pool.js';
import { Readings } from './readings.js';

/** How many of the leader's places are weighed, and how many of each of its closest rivals'. */
const LEADER_CANDIDATES = 80;
const RIVAL_CANDIDATES = 40;
const RIVALS_CONSULTED = 3;
/** Nats behind the leader at which a rival matters 1/e as much. */
const TEMPERATURE = 6;

/**
 * Sends the sensor where the leading hypotheses disagree most, in shape or in colour. Each of them
 * offers places on its own model, so a cup that leads a mug still prompts a look for the handle.
 * Where they agree, it goes to whatever is least like the places already sensed.
 */
export class EvidenceGoalStateGenerator {
  private readonly pool: HypothesisPool;
  private readonly random: Random;
  /** What a hypothesis expects the sensor to read at each of its places. */
  private readonly expected: Readings;
  private readonly targeted: Readings = new Readings([]);

  constructor(pool: HypothesisPool, random: Random) {
    this.pool = pool;
    this.random = random;
    this.expected = new Readings(pool.readings.components);
  }

  nextTarget(rivals: readonly number[]): SurfaceTarget {
    const contenders = [0, ...rivals];
    let choice: SurfaceTarget | undefined;
    let highest = -Infinity;
    for (const source of contenders.slice(0, 1 + RIVALS_CONSULTED)) {
      const { radius, seedSpacing } = this.pool.indexOf(source);
      this.expect(source, source === 0 ? LEADER_CANDIDATES : RIVAL_CANDIDATES);
      for (let place = 0; place < this.expected.count; place++) {
        const novelty = Math.min(
          this.gap(place, this.pool.readings, radius),
          this.gap(place, this.targeted, radius),
        );
        const freshness = Math.min(1, 0.3 + novelty / (2 * seedSpacing));
        const worth = this.worth(source, place, contenders, novelty / radius) * freshness;
        if (!(worth > highest) && choice) continue;
        highest = worth;
        choice = { ...this.pointAt(place), tolerance: seedSpacing };
      }
    }
    if (!choice) throw new RangeError('A model without nodes cannot offer a goal.');
    this.targeted.add(choice);
    return choice;
  }

  /** The evidence that a reading there would win its source over the others, if the source is true. */
  private worth(
    source: number,
    place: number,
    contenders: readonly number[],
    novelty: number,
  ): number {
    const { hypotheses, fit, parts } = this.pool;
    const evidenceUnder = (h: number): number =>
      fit.evidence(this.pool.indexOf(h), hypotheses, h, this.expected, place);
    const weight = (h: number): number =>
      Math.exp((hypotheses.evidence[h] - hypotheses.evidence[0]) / TEMPERATURE);
    const own = evidenceUnder(source);
    let [gain, total] = [0, 1e-9];
    for (const other of contenders) {
      if (other !== 0) total += weight(other);
      if (other === source) continue;
      const named =
        parts.count > 0
          ? parts.disagreement(hypotheses, source, other, this.expected.location(place))
          : 0;
      gain += weight(other) * (Math.max(0, own - evidenceUnder(other)) + named);
    }
    // A place that fits sharply also pins the pose best.
    return (
      (weight(source) * gain) / total + (source === 0 ? 3 * Math.min(novelty, 1) + 0.2 * own : 0)
    );
  }

  private expect(source: number, count: number): void {
    const { seeds, surfels } = this.pool.indexOf(source);
    const modelToBody = invert(this.pool.hypotheses.bodyToModel(source));
    const stride = Math.max(1, seeds.length / count);
    const features = new Float64Array(this.expected.components.length);
    this.expected.count = 0;
    for (let k = stride * this.random.next(); k < seeds.length; k += stride) {
      const at = seeds[Math.floor(k)];
      const location = transformPoint(modelToBody, vectorAt(surfels, at + LOCATION));
      const normal = rotate(modelToBody.rotation, vectorAt(surfels, at + NORMAL));
      for (let c = 0; c < features.length; c++) features[c] = surfels[at + FEATURES + 2 * c];
      this.expected.add({ location, normal }, features);
    }
  }

  /** Metres to the most similar of the latest readings, where a radian of normal counts as `radius / 2`. */
  private gap(place: number, { values, stride, count }: Readings, radius: number): number {
    const own = this.expected.values;
    const at = this.expected.stride * place;
    let least = Infinity;
    for (let r = stride * Math.max(0, count - 40); r < stride * count; r += stride) {
      let [apart, turned] = [0, 0];
      for (let axis = 0; axis < 3; axis++) {
        apart += (own[at + axis] - values[r + axis]) ** 2;
        turned += (own[at + 3 + axis] - values[r + 3 + axis]) ** 2;
      }
      least = Math.min(least, apart + (turned * radius * radius) / 4);
    }
    return Math.sqrt(least);
  }

  private pointAt(place: number): OrientedPoint {
    return { location: this.expected.location(place), normal: this.expected.normal(place) };
  }
}
