import type { State } from '../../cmp/state.js';
import { UNDECIDED, type Verdict } from '../../cmp/verdict.js';
import type { Random } from '../../geometry/random.js';
import { clamp, range } from '../../geometry/scalar.js';
import type { SurfaceIndex } from '../../memory/surface-index.js';
import type { SensingErrors } from '../../memory/surfels.js';
import type { SurfaceTarget } from '../surface-goal.js';
import { EvidenceGoalStateGenerator } from './goal-state-generator.js';
import { HypothesisPool } from './hypothesis-pool.js';
import { Judge, type Margins, type Standing } from './judge.js';
import type { EmptyStretch, Matcher, MatcherFactory } from './matcher.js';
import { PoseSearch } from './pose-search.js';
import { indexObjects, type IndexCache } from './surface-indexes.js';

export interface DefaultMatcherOptions extends Margins {
  readonly errors: SensingErrors;
  /** Readings before it will declare a match. */
  readonly minReadings: number;
  /** Steps after which a settled object is a match even if its pose is still disputed. */
  readonly posePatience: number;
  /** The most that a match's mean squared error may be, over what `errors` explain. */
  readonly maxMisfit: number;
  /** Readings after which a misfit past that means an unknown object. */
  readonly unknownAfter: number;
}

const FIRST_SEARCH = 5;
/** A step that lowers the best evidence by more than this, in nats, has surprised every hypothesis. */
const SURPRISE = 3;

export function defaultMatcher(
  options: DefaultMatcherOptions,
  cache: IndexCache = new Map(),
): MatcherFactory {
  return (objects, random) =>
    new DefaultMatcher(indexObjects(objects, options.errors, cache), options, random);
}

/**
 * Keeps a few refined poses of the likely objects. It searches for more when they stop predicting,
 * and once again before it decides, so that no decision rests on an early guess.
 */
class DefaultMatcher implements Matcher {
  private readonly options: DefaultMatcherOptions;
  private readonly pool: HypothesisPool;
  private readonly poseSearch: PoseSearch;
  private readonly judge: Judge;
  private readonly goals: EvidenceGoalStateGenerator;
  private steps: number = 0;
  private searches: number = 0;
  private searchedAt: number = 0;
  private surprised: boolean = false;
  private rivals: Standing['rivals'] = [];
  private current: Verdict = UNDECIDED;

  constructor(indexes: readonly SurfaceIndex[], options: DefaultMatcherOptions, random: Random) {
    this.options = options;
    this.pool = new HypothesisPool(indexes, options.errors.features);
    this.poseSearch = new PoseSearch(this.pool.readings);
    this.judge = new Judge(this.pool, options);
    this.goals = new EvidenceGoalStateGenerator(this.pool, random);
  }

  observe(states: readonly State[], empty?: EmptyStretch): boolean {
    const { pool } = this;
    if (states.length === 0 && !empty) return false;
    this.steps++;
    if (states.length > 0) pool.readings.addState(states[0]);
    if (empty) pool.emptySpace.add(empty);
    const before = this.bestEvidence();
    pool.update();
    this.surprised ||= this.bestEvidence() < before - SURPRISE;
    if (this.searchIsDue()) this.search();
    this.current = this.decide();
    if (this.current.terminalState && this.searchIsStale()) {
      this.search();
      this.current = this.decide();
    }
    return true;
  }

  verdict(): Verdict {
    return this.current;
  }

  nextTarget(): SurfaceTarget | undefined {
    return this.pool.hypotheses.count > 0 ? this.goals.nextTarget(this.rivals) : undefined;
  }

  private bestEvidence(): number {
    return this.pool.hypotheses.count > 0 ? this.pool.hypotheses.evidence[0] : -Infinity;
  }

  /** Searches that keep failing, as they do on an unknown object, grow further apart. */
  private searchIsDue(): boolean {
    if (this.pool.readings.count < FIRST_SEARCH) return false;
    const wait = this.steps - this.searchedAt;
    const wanted = this.surprised || this.pool.hypotheses.count === 0;
    return wanted ? wait >= this.searches : wait >= Math.max(20, this.searchedAt);
  }

  private searchIsStale(): boolean {
    const { indexes, readings } = this.pool;
    if (indexes.length === 0 || readings.count < 2 || this.steps === this.searchedAt) return false;
    return this.surprised || this.searchedAt < 0.7 * this.steps;
  }

  private search(): void {
    const { pool } = this;
    const { objects, count } = pool.hypotheses;
    const order = new Set([...objects.subarray(0, count), ...range(pool.indexes.length)]);
    const fits = count > 0 ? range(pool.readings.count).map((r) => pool.evidenceOf(0, r)) : [];
    const puzzling = range(fits.length)
      .filter((reading) => fits[reading] < -SURPRISE)
      .sort((a, b) => fits[a] - fits[b] || b - a);
    pool.admit(this.poseSearch.search(pool.indexes, [...order], puzzling));
    this.searches++;
    this.searchedAt = this.steps;
    this.surprised = false;
  }

  private decide(): Verdict {
    const { minReadings, posePatience, maxMisfit, unknownAfter } = this.options;
    const { readings, hypotheses, indexes } = this.pool;
    const misfit = this.judge.misfit();
    const unknown = indexes.length === 0 || (readings.count >= unknownAfter && misfit > maxMisfit);
    if (hypotheses.count === 0) return { ...UNDECIDED, terminalState: unknown ? 'no_match' : null };
    const decisive = readings.count >= minReadings && misfit <= maxMisfit;
    const { objects, rivals, symmetric } = this.judge.standing(decisive);
    this.rivals = rivals;
    const settled = objects.length === 1 && (rivals.length === 0 || this.steps >= posePatience);
    const candidates = objects.map((hypothesis) => this.judge.recognition(hypothesis));
    const odds = candidates.reduce(
      (sum, { evidence }) => sum + Math.exp((evidence - hypotheses.evidence[0]) / 2),
      0,
    );
    const plausibility =
      clamp(1 - (misfit - maxMisfit), 0, 1) * Math.min(1, readings.count / minReadings);
    return {
      terminalState: unknown ? 'no_match' : decisive && settled ? 'match' : null,
      mostLikely: candidates[0],
      possibleMatches: unknown ? [] : candidates,
      symmetric,
      confidence: unknown ? 0 : plausibility / odds,
    };
  }
}
