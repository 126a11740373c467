import type { State } from '../../cmp/state.js';
import { UNDECIDED, type Recognition, type Verdict } from '../../cmp/verdict.js';
import type { Vote } from '../../cmp/vote.js';
import type { Random } from '../../geometry/random.js';
import { clamp, range } from '../../geometry/scalar.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import type { SensingErrors } from '../../registration/surfels.js';
import type { EmptyStretch } from '../../cmp/goal-state.js';
import type { Matcher } from '../matcher.js';
import type { SurfaceTarget } from '../surface-goal.js';
import { EvidenceGoalStateGenerator } from './goal-state-generator.js';
import { HypothesisPool } from './hypothesis-pool.js';
import { TerminalCondition, type Margins, type Standing } from './terminal-condition.js';
import { lookAround } from './look-around.js';
import { SearchScheduler } from './search-scheduler.js';
import { prepareIndexes } from '../../registration/surface-indexes.js';

export interface DefaultMatcherOptions extends Margins {
  readonly errors: SensingErrors;
  /** Readings before it will declare a match. */
  readonly minReadings: number;
  /** Steps after which a settled object is a match even if its pose is still disputed. */
  readonly posePatience: number;
  /** The most that a match's mean squared error may be, over what `errors` explain. */
  readonly maxMisfit: number;
  /** Steps after which a misfit past that means an unknown object, with up to ten known. */
  readonly unknownAfter: number;
  /** Other things are near, and the object sought is the one under the first reading. */
  readonly cluttered?: boolean;
}

const EDGE_WEIGHT = 0.95;
const MAX_MISSES = 2;
/** In the leader's radii. */
const MIN_SPAN = 1.2;

export type DefaultMatcherFactory = (
  objects: readonly LearnedObject[],
  random: Random,
) => DefaultMatcher;

export function defaultMatcher(options: DefaultMatcherOptions): DefaultMatcherFactory {
  return (objects, random) => new DefaultMatcher(objects, options, random);
}

/**
 * Keeps a few refined poses of the likely objects. It searches for more when they stop predicting,
 * and once again before it decides, so that no decision rests on an early guess.
 */
export class DefaultMatcher implements Matcher {
  private readonly options: DefaultMatcherOptions;
  private readonly random: Random;
  private readonly pool: HypothesisPool;
  private readonly scheduler: SearchScheduler;
  private readonly terminalCondition: TerminalCondition;
  private readonly goals: EvidenceGoalStateGenerator;
  /** One with a reading counts by that reading's confidence. */
  private steps: number = 0;
  private lookingAround: boolean = false;
  /** Steps in a row that found nothing, or in clutter, something else. */
  private misses: number = 0;
  /** Whether the leader rests on enough readings, and fits them. */
  private wellFounded: boolean = false;
  private rivals: Standing['rivals'] = [];
  private current: Verdict = UNDECIDED;

  constructor(objects: readonly LearnedObject[], options: DefaultMatcherOptions, random: Random) {
    const indexes = prepareIndexes(objects, options.errors).map(({ index }) => index);
    this.options = options;
    this.random = random;
    this.pool = new HypothesisPool(objects, indexes, options.errors, options.cluttered ?? false);
    this.scheduler = new SearchScheduler(this.pool);
    this.terminalCondition = new TerminalCondition(this.pool, options);
    this.goals = new EvidenceGoalStateGenerator(this.pool, random);
  }

  observe(states: readonly State[], empty?: EmptyStretch): boolean {
    const { pool } = this;
    if (states.length === 0 && !empty) return false;
    this.steps += states.at(0)?.confidence ?? 1;
    const found = states.some(
      (state) => !pool.cluttered || this.lookingAround || this.explains(state) !== 'not',
    );
    this.misses = found ? 0 : this.misses + 1;
    for (const state of states) {
      if (state.senderType === 'SM') pool.addReading(state);
      else pool.parts.add(state);
    }
    if (empty) {
      pool.emptySpace.add(empty);
      this.goals.noteSight(empty, found);
    }
    this.scheduler.update();
    this.reconsider();
    return true;
  }

  verdict(): Verdict {
    return this.current;
  }

  nextTarget(): SurfaceTarget | undefined {
    const { hypotheses, readings, cluttered, stride } = this.pool;
    // Poor guesses lead into empty space, and only more of the surface can improve them.
    const astray = !this.wellFounded && this.misses >= MAX_MISSES;
    this.lookingAround = hypotheses.count === 0 || astray;
    if (!this.lookingAround) return this.goals.nextTarget(this.rivals, !this.wellFounded);
    // On an object that is alone, the policy's own walk serves at first, and if a look around misses too.
    const walks = !cluttered && (hypotheses.count === 0 || this.misses > MAX_MISSES);
    if (walks || readings.count === 0) return undefined;
    return lookAround(readings, stride, this.random);
  }

  vote(): Omit<Vote, 'senderId'> | undefined {
    const { hypotheses, votes, readingCount } = this.pool;
    return hypotheses.count > 0 ? votes.cast(hypotheses, readingCount) : undefined;
  }

  hear(votes: readonly Vote[]): void {
    if (this.pool.readings.count === 0) return;
    this.pool.hear(votes);
    this.reconsider();
  }

  hypotheses(): Recognition[] {
    return range(this.pool.hypotheses.count).map((h) => this.terminalCondition.recognition(h));
  }

  evidenceByObject(): Map<string, number> {
    return this.scheduler.survey();
  }

  /** Whether a State lies on the leading hypothesis: on its surface alone, or with its features too. */
  explains(state: State): 'fully' | 'in shape' | 'not' {
    return this.terminalCondition.explains(state);
  }

  /** Whether other poses of the leader are still in the running. */
  get poseDisputed(): boolean {
    return this.rivals.length > 0;
  }

  /** Whether a State is from an edge so sharp that no model can be expected to explain it. */
  onEdge(state: State): boolean {
    return this.pool.weightOf(state) < EDGE_WEIGHT;
  }

  private reconsider(): void {
    const before = this.current;
    this.current = this.decide();
    const { terminalState, mostLikely } = this.current;
    const isNews =
      terminalState !== before.terminalState || mostLikely?.object !== before.mostLikely?.object;
    if (terminalState && isNews && this.scheduler.doubleCheck(terminalState === 'no_match'))
      this.current = this.decide();
  }

  private decide(): Verdict {
    const { minReadings, posePatience, maxMisfit, unknownAfter } = this.options;
    const { hypotheses, indexes, votes } = this.pool;
    const { misfit, explained, clarity, lacksPart } = this.terminalCondition.assessLeader();
    const fits = misfit <= maxMisfit && !lacksPart;
    // Among more objects, the searches take longer to reach the right one.
    const patience = unknownAfter * Math.max(1, Math.log10(indexes.length));
    const hopeless = this.steps >= patience && (!fits || explained < minReadings / 2);
    const unknown = indexes.length === 0 || hopeless;
    if (hypotheses.count === 0) return { ...UNDECIDED, terminalState: unknown ? 'no_match' : null };
    const grounds = votes.pooledReadings(clarity * explained) / minReadings;
    this.wellFounded = grounds >= 1 && fits;
    // Neighbours' votes even out one sensor's luck on a rough surface.
    const { objects, rivals, symmetric } = this.terminalCondition.standing(
      this.wellFounded,
      votes.heard ? 1 : clarity,
    );
    this.rivals = rivals;
    const settled =
      objects.length === 1 &&
      this.spansLeader() &&
      (rivals.length === 0 || this.steps >= posePatience);
    const candidates = objects.map((hypothesis) => this.terminalCondition.recognition(hypothesis));
    const odds = candidates.reduce(
      (sum, { evidence }) => sum + Math.exp((evidence - hypotheses.evidence[0]) / 2),
      0,
    );
    const plausibility = clamp(1 - (misfit - maxMisfit), 0, 1) * Math.min(1, grounds);
    return {
      terminalState: unknown ? 'no_match' : this.wellFounded && settled ? 'match' : null,
      mostLikely: candidates[0],
      possibleMatches: unknown ? [] : candidates,
      symmetric,
      confidence: unknown ? 0 : plausibility / odds,
    };
  }

  /** One end of an object may fit its larger twin too. Not every sensor can get to the other. */
  private spansLeader(): boolean {
    const { pool, steps, options } = this;
    const waived = pool.cluttered || steps >= 3 * options.minReadings;
    return waived || pool.span >= MIN_SPAN * pool.indexOf(0).radius;
  }
}
