import { toRadians } from '../../geometry/scalar.js';
import type { SurfaceIndex } from '../../memory/surface-index.js';
import type { FeatureComponent } from '../../memory/surfels.js';
import { EmptySpace } from './empty-space.js';
import { Hypotheses } from './hypotheses.js';
import { PoseRefiner } from './pose-refiner.js';
import { POSES_PER_OBJECT } from './pose-search.js';
import { ReadingFit } from './reading-fit.js';
import { Readings } from './readings.js';

const CAPACITY = 96;
const MOST_NEWCOMERS = 128;
/** Nats behind the leader at which a hypothesis is dropped. A later search may find it again. */
const PRUNING_MARGIN = 24;
const SAME_ROTATION = Math.cos(toRadians(6));

/** The live hypotheses, best first, each refined and scored against all that has been sensed. */
export class HypothesisPool {
  readonly indexes: readonly SurfaceIndex[];
  readonly readings: Readings;
  readonly emptySpace: EmptySpace = new EmptySpace();
  readonly fit: ReadingFit = new ReadingFit();
  hypotheses: Hypotheses = new Hypotheses(CAPACITY + MOST_NEWCOMERS);
  private spare: Hypotheses = new Hypotheses(CAPACITY + MOST_NEWCOMERS);
  private readonly refiner: PoseRefiner = new PoseRefiner();
  private scored: { readings: number; lines: number } = { readings: 0, lines: 0 };
  private refinedAt: number = 0;

  constructor(indexes: readonly SurfaceIndex[], components: readonly FeatureComponent[]) {
    this.indexes = indexes;
    this.readings = new Readings(components);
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
    const { hypotheses, readings, scored } = this;
    // Once a pose rests on many readings, one more hardly moves it.
    const refining = readings.count > 1.06 * this.refinedAt;
    if (refining) this.refinedAt = readings.count;
    for (let h = 0; h < hypotheses.count; h++) {
      if (refining) this.refine(h, 2);
      else hypotheses.evidence[h] += this.evidenceSince(h, scored.readings, scored.lines);
    }
    this.scored = { readings: readings.count, lines: this.emptySpace.count };
    this.prune();
  }

  /** Refines rough poses, credits them with every earlier reading, and lets them compete. */
  admit(newcomers: Hypotheses): void {
    for (let k = 0; k < Math.min(newcomers.count, MOST_NEWCOMERS); k++) {
      this.hypotheses.append(newcomers, k);
      this.refine(this.hypotheses.count - 1, 5);
    }
    this.prune();
  }

  private refine(hypothesis: number, steps: number): void {
    this.refiner.refine(
      this.indexOf(hypothesis),
      this.hypotheses,
      hypothesis,
      this.readings,
      steps,
    );
    this.hypotheses.evidence[hypothesis] = this.evidenceSince(hypothesis, 0, 0);
  }

  private evidenceSince(hypothesis: number, firstReading: number, firstLine: number): number {
    let evidence = this.emptySpace.evidence(
      this.indexOf(hypothesis),
      this.hypotheses,
      hypothesis,
      firstLine,
    );
    for (let reading = firstReading; reading < this.readings.count; reading++) {
      evidence += this.evidenceOf(hypothesis, reading);
    }
    return evidence;
  }

  private prune(): void {
    const { hypotheses: all, spare: kept } = this;
    kept.count = 0;
    for (const h of all.ranking()) {
      if (kept.count > 0 && all.evidence[h] < kept.evidence[0] - PRUNING_MARGIN) break;
      if (kept.count < CAPACITY && this.addsTo(kept, h)) kept.append(all, h);
    }
    [this.hypotheses, this.spare] = [kept, all];
  }

  /** Whether a hypothesis differs from the better ones kept, and its object has room for it. */
  private addsTo(kept: Hypotheses, hypothesis: number): boolean {
    const all = this.hypotheses;
    const anchor = this.readings.location(0);
    const nearby = (2 * this.indexOf(hypothesis).grid.cellSize) ** 2;
    let siblings = 0;
    for (let k = 0; k < kept.count; k++) {
      if (kept.objects[k] !== all.objects[hypothesis]) continue;
      siblings++;
      if (kept.rotationCosine(k, all, hypothesis) < SAME_ROTATION) continue;
      if (kept.squaredGap(k, all, hypothesis, anchor) < nearby) return false;
    }
    return siblings < 1.5 * POSES_PER_OBJECT;
  }
}
