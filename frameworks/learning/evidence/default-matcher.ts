import type { State } from '../../cmp/state.js';
import type { Recognition, Verdict } from '../../cmp/verdict.js';
import type { Vote } from '../../cmp/vote.js';
import type { Random } from '../../geometry/random.js';
import { range } from '../../geometry/scalar.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import type { SensingErrors } from '../../registration/surfels.js';
import type { EmptyStretch } from '../../cmp/goal-state.js';
import type { Matcher } from '../matcher.js';
import type { SurfaceTarget } from '../surface-goal.js';
import { decide, NO_DECISION, type Decision, type DecisionOptions } from './decision.js';
import { EvidenceGoalStateGenerator } from './goal-state-generator.js';
import { HypothesisPool } from './hypothesis-pool.js';
import { TerminalCondition, type Margins } from './terminal-condition.js';
import { lookAround } from './look-around.js';
import { SearchScheduler } from './search-scheduler.js';
import { prepareIndexes } from '../../registration/surface-indexes.js';

export interface DefaultMatcherOptions extends Margins, DecisionOptions {
  readonly errors: SensingErrors;
  /** Other things are near, and the object sought is the one under the first reading. */
  readonly cluttered?: boolean;
}

/** A reading that counts for less than this lies on a sharp edge. */
const EDGE_WEIGHT = 0.95;
/** Misses in a row after which a leader that is not well founded is no longer followed. */
const MAX_MISSES = 2;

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
  private decision: Decision = NO_DECISION;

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
    // Wholes that share a part differ by the features of another, which cost too little to surprise.
    if (pool.parts.count > 0 && states.length > 0 && this.explains(states[0]) === 'in shape')
      this.doubt();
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
    return this.decision.verdict;
  }

  nextTarget(): SurfaceTarget | undefined {
    const { hypotheses, readings, cluttered, stride } = this.pool;
    const { wellFounded, rivals } = this.decision;
    // Poor guesses lead into empty space, and only more of the surface can improve them.
    const astray = !wellFounded && this.misses >= MAX_MISSES;
    this.lookingAround = hypotheses.count === 0 || astray;
    if (!this.lookingAround) return this.goals.nextTarget(rivals, !wellFounded);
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

  /** Has it search for better hypotheses as soon as it may. */
  doubt(): void {
    this.scheduler.doubt();
  }

  /** Whether other poses of the leader are still in the running. */
  get poseDisputed(): boolean {
    return this.decision.rivals.length > 0;
  }

  /** Whether a State is from an edge so sharp that no model can be expected to explain it. */
  onEdge(state: State): boolean {
    return this.pool.weightOf(state) < EDGE_WEIGHT;
  }

  /** A decision that is new stands only if it survives a deeper search. */
  private reconsider(): void {
    const { pool, terminalCondition, options, steps } = this;
    const before = this.verdict();
    this.decision = decide(pool, terminalCondition, options, steps);
    const { terminalState, mostLikely } = this.verdict();
    const isNews =
      terminalState !== before.terminalState || mostLikely?.object !== before.mostLikely?.object;
    if (terminalState && isNews && this.scheduler.doubleCheck(terminalState === 'no_match'))
      this.decision = decide(pool, terminalCondition, options, steps);
  }
}
