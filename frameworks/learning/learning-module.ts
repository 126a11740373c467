import type { GoalAttempt, GoalState } from '../cmp/goal-state.js';
import type { State } from '../cmp/state.js';
import type { Label, Verdict } from '../cmp/verdict.js';
import type { Random } from '../geometry/random.js';
import type { LearnedObject } from '../memory/graph-memory.js';

export interface EpisodeStart {
  readonly random: Random;
  /** Only in supervised training. */
  readonly label?: Label;
}

export interface LearningInput {
  /** One from each module that feeds this one, usable or not. The first is from its main sensor. */
  readonly states: readonly State[];
  /** Set if the main sensor was just sent to a goal. */
  readonly attempt?: GoalAttempt;
}

/** Learns objects from features at locations, and recognises them. It lasts many episodes. */
export interface LearningModule {
  readonly id: string;
  readonly objects: readonly LearnedObject[];
  /** Whether exploring the present object would teach nothing more. */
  readonly explored: boolean;
  startEpisode(start: EpisodeStart): void;
  /** Weighs the input against what is known. Returns whether it held anything to take in. */
  matchingStep(input: LearningInput): boolean;
  /** Keeps the input to learn from. Returns whether it held anything to keep. */
  exploratoryStep(input: LearningInput): boolean;
  /** Where it would like to sense next. Asked at most once after each step. */
  proposeGoal(): GoalState | undefined;
  verdict(): Verdict;
  /** Ends a training episode by moving what it kept into memory. */
  updateMemory(): void;
}
