import type { State } from '../../cmp/state.js';
import type { Vote } from '../../cmp/vote.js';
import { clamp, mean, toRadians } from '../../geometry/scalar.js';
import { along, ORIGIN, subtract, type Vec3 } from '../../geometry/vector.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import type { SurfaceIndex } from '../../registration/surface-index.js';
import type { SensingErrors } from '../../registration/surfels.js';
import { componentsOf } from '../../memory/node-table.js';
import { EmptySpace } from '../../registration/empty-space.js';
import { Hypotheses } from '../../registration/hypotheses.js';
import { PartEvidence } from './part-evidence.js';
import { PoseRefiner } from '../../registration/pose-refiner.js';
import { ReadingFit } from '../../registration/reading-fit.js';
import { Readings } from '../../registration/readings.js';
import { VoteEvidence } from './vote-evidence.js';

const CAPACITY = 96;
const POSES_PER_OBJECT = 18;
const MAX_NEWCOMERS = 192;
/** Nats behind the leader at which a hypothesis is dropped. A later search may find it again. */
const PRUNING_MARGIN = 24;
/** In location errors. */
const STRIDE = 4;
const SAME_ROTATION = Math.cos(toRadians(6));
/** Refining weighs shape alone. A step of it that costs more nats than this in all is undone. */
const SETBACK = 3;
/** In clutter: the evidence of a reading that lies on something else. */
const STRAY_EVIDENCE = -1.5;
/** In clutter: how many variances the first reading may be off the object that it stands for. */
const MAX_ANCHOR_SQUARE = 25;
/**
 * Above a lower module: the most nats that a reading earns. Wholes that share a part fit it better
 * or worse by where their nodes fell, and over many readings that would outweigh a missing part.
 */
const FAIR_FIT = 5;

/** How much of each kind has been sensed. */
interface Tally {
  readonly readings: number;
  readonly lines: number;
  readonly parts: number;
}

const NOTHING: Tally = { readings: 0, lines: 0, parts: 0 };

/** The live hypotheses, best first, each refined and scored against all that has been sensed. */
export class HypothesisPool {
  readonly indexes: readonly SurfaceIndex[];
  /** Other things are near. The object sought is then the one under the first reading. */
  readonly cluttered: boolean;
  /** Metres between readings while it looks around without a hypothesis. */
  readonly stride: number;
  readonly readings: Readings;
  /** In (0, 1]: how much each reading counts, for the sharpness of the surface there. */
  readonly weights: number[] = [];
  readonly emptySpace: EmptySpace = new EmptySpace();
  readonly parts: PartEvidence;
  readonly votes: VoteEvidence;
  readonly fit: ReadingFit = new ReadingFit();
  hypotheses: Hypotheses = new Hypotheses(CAPACITY + MAX_NEWCOMERS);
  /** Metres between the two readings that lie furthest apart. */
  span: number = 0;
  /** How many readings there have been, each counted by its confidence. */
  readingCount: number = 0;
  /** Their mean location, weighted likewise. A pose is best known there, so poses are compared there. */
  center: Vec3 = ORIGIN;
  private spare: Hypotheses = new Hypotheses(CAPACITY + MAX_NEWCOMERS);
  private readonly unrefined: Hypotheses = new Hypotheses(1);
  private readonly refiner: PoseRefiner = new PoseRefiner();
  /** Metres: the finest detail that readings and models share. */
  private readonly grain: number;
  private scored: Tally = NOTHING;
  private refinedAt: number = 0;

  constructor(
    objects: readonly LearnedObject[],
    indexes: readonly SurfaceIndex[],
    errors: SensingErrors,
    cluttered: boolean,
  ) {
    this.indexes = indexes;
    this.cluttered = cluttered;
    this.stride = STRIDE * errors.location;
    this.readings = new Readings(errors.features);
    this.grain = Math.max(errors.location, 0.6 * mean(indexes.map(({ spacing }) => spacing)) || 0);
    this.parts = new PartEvidence(objects, indexes);
    this.votes = new VoteEvidence(indexes);
  }

  /** A reading on a sharp edge counts for less: whether a model has a node like it there is chance. */
  weightOf(state: State): number {
    const logs = componentsOf(state.nonMorphologicalFeatures.principalCurvaturesLog ?? 0);
    const curvature = Math.expm1(Math.max(...logs.map(Math.abs)));
    return 1 / (1 + (curvature * this.grain) ** 2);
  }

  addReading(state: State): void {
    this.span = Math.max(this.span, ...this.readings.distancesTo(state.location));
    this.readings.addState(state);
    this.weights.push(this.weightOf(state));
    this.readingCount += state.confidence;
    const offset = subtract(state.location, this.center);
    this.center = along(this.center, offset, state.confidence / this.readingCount);
  }

  indexOf(hypothesis: number): SurfaceIndex {
    return this.indexes[this.hypotheses.objects[hypothesis]];
  }

  evidenceOf(hypothesis: number, reading: number): number {
    return this.fit.evidence(
      this.indexOf(hypothesis),
      this.hypotheses,
      hypothesis,
      this.readings,
      reading,
    );
  }

  /** Takes in what was sensed since the last call. */
  update(): void {
    const { hypotheses, readings, unrefined } = this;
    // Once a pose rests on many readings, one more hardly moves it.
    const refining = readings.count > 1.06 * this.refinedAt;
    if (refining) this.refinedAt = readings.count;
    for (let h = 0; h < hypotheses.count; h++) {
      hypotheses.evidence[h] += this.evidenceSince(hypotheses, h, this.scored);
      if (!refining) continue;
      unrefined.set(0, hypotheses, h);
      this.assess(hypotheses, h, 2);
      if (hypotheses.evidence[h] < unrefined.evidence[0] - SETBACK) hypotheses.set(h, unrefined, 0);
    }
    this.scored = {
      readings: readings.count,
      lines: this.emptySpace.count,
      parts: this.parts.count,
    };
    this.prune();
  }

  /** Refines rough poses, credits them with all that came before, and lets them compete. */
  admit(newcomers: Hypotheses): void {
    for (let k = 0; k < newcomers.count; k++) {
      if (k > 0 && k % MAX_NEWCOMERS === 0) this.prune();
      this.hypotheses.append(newcomers, k);
      this.assess(this.hypotheses, this.hypotheses.count - 1, 5);
    }
    this.prune();
  }

  hear(votes: readonly Vote[]): void {
    const { hypotheses } = this;
    const suggested = this.votes.hear(votes);
    for (let h = 0; h < hypotheses.count; h++) {
      const support = this.votes.support(hypotheses, h, this.center);
      hypotheses.evidence[h] += support - hypotheses.support[h];
      hypotheses.support[h] = support;
    }
    this.admit(suggested);
  }

  /** Refines one of any set of hypotheses, and scores it afresh. */
  assess(hypotheses: Hypotheses, h: number, steps: number): void {
    const index = this.indexes[hypotheses.objects[h]];
    this.refiner.refine(index, hypotheses, h, this.readings, steps);
    const adrift =
      this.cluttered &&
      !(
        this.fit.measure(index, hypotheses, h, this.readings, 0) &&
        this.fit.shapeSquare < MAX_ANCHOR_SQUARE
      );
    hypotheses.support[h] = this.votes.support(hypotheses, h, this.center);
    hypotheses.evidence[h] = adrift
      ? -Infinity
      : hypotheses.support[h] + this.evidenceSince(hypotheses, h, NOTHING);
  }

  private evidenceSince(hypotheses: Hypotheses, h: number, since: Tally): number {
    const { readings, fit } = this;
    const index = this.indexes[hypotheses.objects[h]];
    const least = this.cluttered ? STRAY_EVIDENCE : -Infinity;
    const most = this.parts.expected ? FAIR_FIT : Infinity;
    let evidence =
      this.emptySpace.evidence(index, hypotheses, h, since.lines) +
      this.parts.evidence(hypotheses, h, since.parts);
    for (let reading = since.readings; reading < readings.count; reading++) {
      evidence +=
        readings.confidences[reading] *
        this.weights[reading] *
        clamp(fit.evidence(index, hypotheses, h, readings, reading), least, most);
    }
    return evidence;
  }

  private prune(): void {
    const { hypotheses: all, spare: kept } = this;
    kept.count = 0;
    for (const h of all.ranking()) {
      const bar = kept.count > 0 ? kept.evidence[0] - PRUNING_MARGIN : -Infinity;
      if (all.evidence[h] <= bar || kept.count === CAPACITY) break;
      if (this.addsTo(kept, h)) kept.append(all, h);
    }
    [this.hypotheses, this.spare] = [kept, all];
  }

  /** Whether a hypothesis differs from the better ones kept, and its object has room for it. */
  private addsTo(kept: Hypotheses, hypothesis: number): boolean {
    const all = this.hypotheses;
    const anchor = this.readings.location(0);
    const alike = { cosine: SAME_ROTATION, metres: 2 * this.indexOf(hypothesis).grid.cellSize };
    let siblings = 0;
    for (let k = 0; k < kept.count; k++) {
      if (kept.objects[k] !== all.objects[hypothesis]) continue;
      siblings++;
      if (kept.samePose(k, all, hypothesis, anchor, alike)) return false;
    }
    return siblings < POSES_PER_OBJECT;
  }
}
