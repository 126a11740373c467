import type { OrientedPoint } from '../../cmp/point-pair.js';
import type { Random } from '../../geometry/random.js';
import { best, range } from '../../geometry/scalar.js';
import { along, distance, dot } from '../../geometry/vector.js';
import { FEATURES, LOCATION, NORMAL, SHAPE_SHARPNESS } from '../../registration/surfels.js';
import type { EmptyStretch } from '../../cmp/goal-state.js';
import type { SurfaceTarget } from '../surface-goal.js';
import { EmptySpace } from '../../registration/empty-space.js';
import { POSE_SIZE } from '../../registration/packed-pose.js';
import type { HypothesisPool } from './hypothesis-pool.js';
import { READING_FEATURES, Readings } from '../../registration/readings.js';

/** How many of the leader's places are weighed, and how many of each of its closest rivals'. */
const LEADER_CANDIDATES = 56;
const RIVAL_CANDIDATES = 24;
const RIVALS_CONSULTED = 3;
/** Nats behind the leader at which a rival matters 1/e as much. */
const TEMPERATURE = 6;
/** The best places' lines of sight are tried on the best hypotheses, and an even split adds to their worth. */
const SIGHTS_WEIGHED = 8;
const HYPOTHESES_SPLIT = 16;
const SPLIT_BONUS = 2;

const MIN_FACING = -0.3;
/** What a miss and a find each do to the reach, and its least, in strides. */
const SHRINKING = 0.5;
const GROWTH = 1.4;
const MIN_REACH = 2;

interface Candidate {
  readonly target: SurfaceTarget;
  readonly worth: number;
}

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
  /** How much each hypothesis matters, where the leader's is 1. */
  private weights: Float64Array = new Float64Array(0);
  /** Metres: how far before a target the line of sight starts, and the longest that it has been. */
  private standOff: number = 0;
  private sightLength: number = 0;
  /** Metres from the nearest reading: how far guesses have proved good, and the last target. */
  private reach: number = Infinity;
  private leap: number = 0;

  constructor(pool: HypothesisPool, random: Random) {
    this.pool = pool;
    this.random = random;
    this.expected = new Readings(pool.readings.components);
  }

  /** Takes note of how the sensor is held when it is sent to a target, and whether it found the object. */
  noteSight({ from, to }: EmptyStretch, found: boolean): void {
    if (this.targeted.count === 0) return;
    this.reach = found
      ? GROWTH * this.reach
      : Math.max(MIN_REACH * this.pool.stride, SHRINKING * Math.min(this.leap, this.reach));
    this.standOff = distance(from, this.targeted.location(this.targeted.count - 1));
    this.sightLength = Math.max(this.sightLength, distance(from, to));
  }

  /** @param guessing the truth may not be among the hypotheses, so targets keep within reach */
  nextTarget(rivals: readonly number[], guessing: boolean): SurfaceTarget {
    const { count, evidence } = this.pool.hypotheses;
    this.weights = evidence
      .subarray(0, count)
      .map((each) => Math.exp((each - evidence[0]) / TEMPERATURE));
    const contenders = [0, ...rivals];
    const candidates = contenders
      .slice(0, 1 + RIVALS_CONSULTED)
      .flatMap((source) => this.candidates(source, contenders, guessing ? this.reach : Infinity))
      .sort((a, b) => b.worth - a.worth)
      .slice(0, rivals.length > 0 && this.sightLength > 0 ? SIGHTS_WEIGHED : 1);
    const choice =
      candidates.length === 1
        ? candidates[0]
        : best(candidates, ({ target, worth }) => worth * (1 + SPLIT_BONUS * this.split(target)));
    if (!choice) throw new RangeError('A model without nodes cannot offer a goal.');
    this.targeted.add(choice.target);
    this.leap = Math.min(...this.pool.readings.distancesTo(choice.target.location));
    return choice.target;
  }

  /** The few best places on one hypothesis's model. */
  private candidates(source: number, contenders: readonly number[], reach: number): Candidate[] {
    const { radius, seedSpacing } = this.pool.indexOf(source);
    this.expect(source, source === 0 ? LEADER_CANDIDATES : RIVAL_CANDIDATES);
    const worths = range(this.expected.count).map((place) => {
      if (this.pool.cluttered && this.facesAway(place)) return 0;
      const novelty = Math.min(
        this.gap(place, this.pool.readings, radius),
        this.gap(place, this.targeted, radius),
      );
      const freshness = Math.min(1, 0.3 + novelty / (2 * seedSpacing));
      const safety =
        reach < Infinity ? Math.min(1, reach / this.gap(place, this.pool.readings, 0)) ** 3 : 1;
      return this.worth(source, place, contenders, novelty / radius) * freshness * safety;
    });
    return range(worths.length)
      .sort((a, b) => worths[b] - worths[a])
      .slice(0, SIGHTS_WEIGHED)
      .map((place) => ({
        worth: worths[place],
        target: { ...this.pointAt(place), tolerance: seedSpacing },
      }));
  }

  /**
   * In [0, 1]: how evenly the line of sight to a target divides the hypotheses into those that would
   * stop it and those that would not. A look along a mug's side tests many places for its handle.
   */
  private split({ location, normal }: OrientedPoint): number {
    const { hypotheses } = this.pool;
    const sight = new EmptySpace();
    const from = along(location, normal, this.standOff);
    sight.add({ from, to: along(from, normal, -this.sightLength) });
    let [stopped, total] = [0, 0];
    for (let h = 0; h < Math.min(hypotheses.count, HYPOTHESES_SPLIT); h++) {
      stopped += this.weights[h] * sight.blocked(this.pool.indexOf(h), hypotheses, h, 0);
      total += this.weights[h];
    }
    return (4 * stopped * (total - stopped)) / (total * total);
  }

  /** Among other things, a side that faces away from all that has been sensed may well be hidden. */
  private facesAway(place: number): boolean {
    const { readings } = this.pool;
    const normal = this.expected.normal(place);
    return range(readings.count).every(
      (reading) => dot(readings.normal(reading), normal) < MIN_FACING,
    );
  }

  /** The evidence that a reading there would win its source over the others, if the source is true. */
  private worth(
    source: number,
    place: number,
    contenders: readonly number[],
    novelty: number,
  ): number {
    const { hypotheses, fit, parts } = this.pool;
    const own = fit.evidence(this.pool.indexOf(source), hypotheses, source, this.expected, place);
    // At an edge, two models of one shape disagree by the chance of where their nodes fell.
    const trust = Math.exp(this.pool.indexOf(source).surfels[fit.at + SHAPE_SHARPNESS]);
    let gain = 0;
    let total = 1e-9;
    for (const other of contenders) {
      if (other !== 0) total += this.weights[other];
      if (other === source) continue;
      const named =
        parts.count > 0
          ? parts.disagreement(hypotheses, source, other, this.expected.location(place))
          : 0;
      gain +=
        this.weights[other] *
        (fit.disagreement(
          this.pool.indexOf(other),
          hypotheses,
          other,
          this.expected,
          place,
          trust,
        ) +
          named);
    }
    // A place that fits sharply also pins the pose best.
    return (
      (this.weights[source] * gain) / total +
      (source === 0 ? 3 * Math.min(novelty, 1) + 0.2 * own : 0)
    );
  }

  private expect(source: number, count: number): void {
    const { seeds, surfels } = this.pool.indexOf(source);
    const { poses: m } = this.pool.hypotheses;
    const { expected } = this;
    const pose = POSE_SIZE * source;
    const stride = Math.max(1, seeds.length / count);
    expected.count = 0;
    for (let k = stride * this.random.next(); k < seeds.length; k += stride) {
      const at = seeds[Math.floor(k)];
      const row = expected.addBlank();
      const { values } = expected;
      // The pose's rotation, transposed, takes the model to the body.
      for (let axis = 0; axis < 3; axis++) {
        let location = 0;
        let normal = 0;
        for (let from = 0; from < 3; from++) {
          const turn = m[pose + 3 * from + axis];
          location += turn * (surfels[at + LOCATION + from] - m[pose + 9 + from]);
          normal += turn * surfels[at + NORMAL + from];
        }
        values[row + axis] = location;
        values[row + 3 + axis] = normal;
      }
      for (let c = 0; c < expected.components.length; c++)
        values[row + READING_FEATURES + c] = surfels[at + FEATURES + 2 * c];
    }
  }

  /** Metres to the most similar of the latest readings, where a radian of normal counts as `radius / 2`. */
  private gap(place: number, { values, stride, count }: Readings, radius: number): number {
    const own = this.expected.values;
    const at = this.expected.stride * place;
    let least = Infinity;
    for (let r = stride * Math.max(0, count - 40); r < stride * count; r += stride) {
      let apart = 0;
      let turned = 0;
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
