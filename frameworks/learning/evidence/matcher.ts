import type { GoalAttempt } from '../../cmp/goal-state.js';
import type { State } from '../../cmp/state.js';
import type { Verdict } from '../../cmp/verdict.js';
import type { Random } from '../../geometry/random.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import type { SurfaceTarget } from '../surface-goal.js';

/** A stretch of a line of sight, in the body frame, on which there was no surface. */
export type EmptyStretch = Pick<GoalAttempt, 'from' | 'to'>;

/** One episode's hypotheses: how they are proposed, scored, pruned, refined and judged. */
export interface Matcher {
  /** Takes one step's usable States. Returns whether it took anything in. */
  observe(states: readonly State[], empty?: EmptyStretch): boolean;
  verdict(): Verdict;
  /** The place in the body frame that would tell it most, if it knows of one. */
  nextTarget(): SurfaceTarget | undefined;
}

export type MatcherFactory = (objects: readonly LearnedObject[], random: Random) => Matcher;
