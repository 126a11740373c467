import type { DrivingGoal, GoalAttempt, GoalState } from '../cmp/goal-state.js';
import type { SceneView } from '../cmp/scene-view.js';
import type { State } from '../cmp/state.js';
import type { Label, Recognition, Verdict } from '../cmp/verdict.js';
import type { Vote } from '../cmp/vote.js';
import type { Random } from '../geometry/random.js';
import type { LearnedModule } from '../memory/model-file.js';

export interface EpisodeStart {
  readonly random: Random;
  /** Only in supervised training, where every step is exploratory. */
  readonly label?: Label;
  /** Nothing has told the system that a new episode began, so its hypotheses should carry on. */
  readonly continuing?: boolean;
}

export interface LearningInput {
  /** One from each module that feeds this one, usable or not. The first is from its main sensor. */
  readonly states: readonly State[];
  /** Set if the main sensor was just sent to a goal. */
  readonly attempt?: GoalAttempt;
  /** The whole frame, if the main sensor is a patch on one. It is the same object until the next. */
  readonly view?: SceneView;
}

/** What a training episode changed. */
export interface MemoryUpdate {
  /** The model that was started or extended. */
  readonly object: string;
  /** The models that turned out to be the same object, and are now part of it. */
  readonly merged: readonly string[];
}

/** Learns objects from features at locations, and recognises them. It lasts many episodes. */
export interface LearningModule {
  readonly id: string;
  /** All that it knows, as it goes into a model file. */
  learned(): LearnedModule;
  startEpisode(start: EpisodeStart): void;
  /** Weighs the input against what is known. Returns whether it held anything to take in. */
  matchingStep(input: LearningInput): boolean;
  /** Keeps the input to learn from. Returns whether it held anything to keep. */
  exploratoryStep(input: LearningInput): boolean;
  verdict(): Verdict;
  /** Ends a training episode by moving what it kept into memory. */
  updateMemory(): MemoryUpdate | undefined;

  /** Whether exploring the present object would teach nothing more. */
  explored?(): boolean;
  /** Where it would like to sense next. Asked at most once after each step. */
  proposeGoal?(): GoalState | undefined;
  /** Asked after a matching step in which it took something in, before any votes are received. */
  sendVote?(): Vote | undefined;
  receiveVotes?(votes: readonly Vote[]): void;
  /** For higher modules: the object that its sensor is on, if it knows. Its feature is `objectId`. */
  output?(): State | undefined;
  /** The `objectId` by which its output names an object that it knows. */
  objectIdOf?(object: string): readonly number[];
  /** Takes on a driving goal, and calls `report` once when it has succeeded or given up. */
  drive?(goal: DrivingGoal, report: (achieved: boolean) => void): void;
  /** Asked every step: a driving goal for the module below it that knows the part. */
  delegate?(): DrivingGoal | undefined;
  /** How the goal that it last delegated turned out. */
  receiveOutcome?(achieved: boolean): void;
  /** The best evidence for every known object, however unlikely. */
  evidenceByObject?(): Map<string, number>;
  /** For watching it think: its live hypotheses, best first, or the best few hundred of them. */
  hypotheses?(): readonly Recognition[];
  /** Called after every episode of an experiment whose episodes build on each other. */
  endEpisode?(): void;
}
