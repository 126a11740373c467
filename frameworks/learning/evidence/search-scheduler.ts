import { range } from '../../geometry/scalar.js';
import { spins } from '../../registration/spins.js';
import type { HypothesisPool } from './hypothesis-pool.js';
import { focusOnFirst } from './look-around.js';
import { ObjectRanking } from '../../registration/object-ranking.js';
import { PoseSearch, type Thoroughness } from '../../registration/pose-search.js';
import { WORST_EVIDENCE } from '../../registration/reading-fit.js';

/** Readings that the first search waits for: two to propose poses, and two to check them. */
export const FIRST_SEARCH = 4;
/** A step that lowers the best evidence by more than this, in nats, has surprised every hypothesis. */
const SURPRISE = 3;
/** The same in clutter, where no reading can cost as much. */
const SURPRISE_IN_CLUTTER = 1;
/** Steps in which a true hypothesis would have gained more than a surprise's worth. */
const STALLED_STEPS = 5;
/** The fewest steps between searches while the leader predicts well. It may still be the wrong one. */
const ROUTINE_STEPS = 20;
/** Nats behind the leader within which an object is a contender. */
const CONTENTION = 10;
/** What happened after this share of the episode's steps is recent. */
const RECENT = 0.7;
/** The first few readings lie close together and fit countless poses, so any few will do to move on. */
const GLANCE: Thoroughness = { posesPerObject: 6, proposalsPerObject: 150 };
const BROAD: Thoroughness = { posesPerObject: 12, proposalsPerObject: Infinity };
const DEEP: Thoroughness = { posesPerObject: 48, proposalsPerObject: Infinity };
/** How many more objects each search takes in than the last. */
const OBJECTS_PER_ROUND = 3;
/** The most objects that are searched before giving up, which bounds the cost of a stranger. */
const LAST_RESORT = 100;

/** How things stood just after a search. */
interface SearchRecord {
  readonly step: number;
  readonly readings: number;
  readonly evidence: number;
}

/** Decides when to look for new hypotheses, and among which objects. */
export class SearchScheduler {
  private readonly pool: HypothesisPool;
  private readonly poseSearch: PoseSearch;
  private readonly ranking: ObjectRanking;
  private steps: number = 0;
  private searches: number = 0;
  private last: SearchRecord = { step: 0, readings: 0, evidence: 0 };
  /** Whether any step since then has surprised every hypothesis. */
  private surprised: boolean = false;
  /** For each object, the last step at which it was a contender. */
  private readonly contendedAt: Map<number, number> = new Map();

  constructor(pool: HypothesisPool) {
    this.pool = pool;
    this.ranking = new ObjectRanking(pool.indexes, pool.readings);
    this.poseSearch = new PoseSearch(
      pool.readings,
      pool.cluttered ? focusOnFirst(pool.readings, pool.stride) : undefined,
    );
  }

  /** Has the pool take in a step, and searches if that leaves it wanting. */
  update(): void {
    const { pool } = this;
    const before = this.bestEvidence();
    this.steps++;
    pool.update();
    const surprise = pool.cluttered ? SURPRISE_IN_CLUTTER : SURPRISE;
    this.surprised ||= this.bestEvidence() < before - surprise;
    if (this.isDue()) this.searchAll();
    this.noteContenders();
  }

  /** Counts the coming step as one that has surprised every hypothesis. */
  doubt(): void {
    this.surprised = true;
  }

  /**
   * Before a decision. A rival may have lost only because each pose of it that was tried put its
   * handle or its label where the sensor has been, so the recent contenders are searched deeply,
   * and so is every object that has the part which a lower module last named.
   * Returns whether it searched.
   * @param givingUp the decision is that the object is unknown, so unlikely ones are searched too
   */
  doubleCheck(givingUp: boolean): boolean {
    const { indexes, readings } = this.pool;
    if (indexes.length === 0 || readings.count < 2) return false;
    if (givingUp) this.search(this.ranking.leaders(LAST_RESORT, Infinity), BROAD);
    else if (this.isStale()) this.searchAll();
    this.noteContenders();
    const contenders = [...this.contendedAt]
      .filter(([, step]) => step >= RECENT * this.steps)
      .map(([object]) => object);
    this.search([...contenders, ...this.pool.parts.holders()], DEEP);
    const { hypotheses } = this.pool;
    if (hypotheses.count > 0) this.pool.admit(spins(hypotheses, this.pool.indexOf(0), 2));
    this.noteContenders();
    return true;
  }

  /** Each object's best evidence, from a search of its own. */
  survey(): Map<string, number> {
    const { pool } = this;
    const { hypotheses, indexes, readings } = pool;
    return new Map(
      indexes.map(({ name }, object) => {
        const found =
          readings.count > 1
            ? new PoseSearch(readings).search(indexes, [object], [], BROAD)
            : undefined;
        const scores = range(found?.count ?? 0).map((h) => {
          if (found) pool.assess(found, h, 5);
          return found?.evidence[h] ?? -Infinity;
        });
        const live = range(hypotheses.count).filter((h) => hypotheses.objects[h] === object);
        return [
          name,
          Math.max(
            WORST_EVIDENCE * pool.readingCount,
            ...scores,
            ...live.map((h) => hypotheses.evidence[h]),
          ),
        ];
      }),
    );
  }

  /**
   * When the hypotheses fail, it waits a step for each search so far, so searches that keep failing,
   * as they do on an unknown object, grow further apart. Otherwise it waits for the episode to double.
   */
  private isDue(): boolean {
    const { pool, last } = this;
    const failing = pool.hypotheses.count === 0 || this.surprised || this.isStalled();
    const wait = failing ? this.searches : Math.max(ROUTINE_STEPS, last.step);
    return pool.readings.count >= FIRST_SEARCH && this.steps - last.step >= wait;
  }

  /** Readings have come since the last search, and the leader has gained next to nothing by them. */
  private isStalled(): boolean {
    const { pool, last } = this;
    return (
      this.steps - last.step >= STALLED_STEPS &&
      pool.readings.count > last.readings &&
      this.bestEvidence() < last.evidence + SURPRISE
    );
  }

  /** The last search saw too little of what is now known for a decision to rest on it. */
  private isStale(): boolean {
    const { steps, last } = this;
    return steps > last.step && (this.surprised || last.step < RECENT * steps);
  }

  private bestEvidence(): number {
    const { count, evidence } = this.pool.hypotheses;
    return count > 0 ? evidence[0] : -Infinity;
  }

  private noteContenders(): void {
    const { count, evidence, objects } = this.pool.hypotheses;
    for (let h = 0; h < count && evidence[h] > evidence[0] - CONTENTION; h++)
      this.contendedAt.set(objects[h], this.steps);
  }

  /** The circle widens with each search, as the earlier ones have not found the object. */
  private promising(): number[] {
    const { indexes, cluttered, parts } = this.pool;
    // The ranking takes every reading to be on the object, and knows nothing of lower modules.
    if (cluttered || parts.count > 0) return range(indexes.length);
    const rounds = this.searches + 1;
    // Readings that crowd on a small part of a large object rank it ever further behind.
    return this.ranking.leaders(1 + OBJECTS_PER_ROUND * rounds, 8 + 2 * rounds * (rounds + 1));
  }

  private searchAll(): void {
    const glancing = this.searches === 0 && !this.pool.cluttered;
    this.search(this.promising(), glancing ? GLANCE : BROAD);
    this.searches++;
    const { steps: step, pool } = this;
    this.last = { step, readings: pool.readings.count, evidence: this.bestEvidence() };
    this.surprised = false;
  }

  private search(among: readonly number[], thoroughness: Thoroughness): void {
    const { pool } = this;
    const { objects, count } = pool.hypotheses;
    const likeliestFirst = new Set([
      ...objects.subarray(0, count).filter((object) => among.includes(object)),
      ...among,
    ]);
    const order = [...likeliestFirst];
    pool.admit(this.poseSearch.search(pool.indexes, order, this.puzzling(), thoroughness));
    if (pool.parts.count > 0) pool.admit(pool.parts.propose());
  }

  /** The readings that the leader explains badly, worst first. In clutter they are only strays. */
  private puzzling(): number[] {
    const { pool } = this;
    if (pool.hypotheses.count === 0 || pool.cluttered) return [];
    const fits = range(pool.readings.count).map((reading) => pool.evidenceOf(0, reading));
    const median = fits.toSorted((a, b) => a - b)[fits.length >> 1];
    return range(fits.length)
      .filter((reading) => fits[reading] < Math.max(-SURPRISE, median - 2 * SURPRISE))
      .sort((a, b) => fits[a] - fits[b] || b - a);
  }
}
