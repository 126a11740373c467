import type { ObjectSize } from '../frameworks/memory/model-edits.js';
import type { Vec3 } from '../frameworks/geometry/vector.js';

/* Field names here are those of the output files, and Monty's wherever the meaning is the same. */

export type Performance =
  | 'correct'
  | 'confused'
  | 'no_match'
  | 'correct_mlh'
  | 'confused_mlh'
  | 'consistent_child_obj'
  | 'patch_off_object';

/** A verdict beside the truth. Rotations are the object's, as Euler degrees. */
export interface Score {
  readonly primary_performance: Performance;
  readonly primary_target_object: string;
  readonly most_likely_object: string | null;
  readonly rotation_error: number | null;
  readonly rotation_error_raw: number | null;
  readonly primary_target_rotation_euler: Vec3;
  readonly most_likely_rotation: Vec3 | null;
  readonly primary_target_position: Vec3;
  readonly most_likely_position: Vec3 | null;
  readonly detected_scale: number | null;
  readonly highest_evidence: number | null;
  readonly confidence: number;
  readonly symmetric: boolean;
  readonly num_possible_matches: number;
}

/** What holds for the whole system in one episode. */
export interface EpisodeFacts {
  readonly episode: number;
  readonly epoch: number;
  readonly monty_steps: number;
  readonly monty_matching_steps: number;
  readonly frames: number;
  /** The matching step from which the system's most likely object stayed right. */
  readonly steps_to_lead: number | null;
  readonly driving_goal: 'achieved' | 'failed' | null;
  /** Seconds by the clock. */
  readonly time: number;
}

/** The system's one answer. */
export interface Answer extends Score, EpisodeFacts {
  readonly stepwise_performance: Performance;
}

/** One learning module in one episode of evaluation, or of learning without labels. */
export interface EvalRow extends Answer {
  readonly lm_id: string;
  /** The object that its sensor was last on. `stepwise_performance` is judged against that. */
  readonly stepwise_target_object: string | null;
  readonly num_steps: number;
  readonly goal_states_attempted: number;
  readonly goal_state_achieved: number;
  readonly system_performance: Performance;
  readonly system_object: string | null;
  readonly system_rotation_error: number | null;
  /** Without labels: the model that the episode started or extended. */
  readonly learned_as: string | null;
}

/** An episode that threw. */
export interface Failure {
  readonly episode: number;
  readonly epoch: number;
  readonly object: string;
  readonly message: string;
  readonly stack?: string;
}

/** One learning module in one pretraining episode. */
export interface TrainRow {
  readonly episode: number;
  readonly epoch: number;
  readonly lm_id: string;
  readonly primary_target_object: string;
  readonly primary_target_rotation_euler: Vec3;
  readonly num_steps: number;
  readonly monty_steps: number;
  readonly frames: number;
  readonly nodes: number;
  readonly time: number;
}

export interface Timing {
  readonly cpu_seconds: number;
  readonly wall_seconds: number;
}

/** Means are null where there is nothing to average. */
export interface Scores {
  readonly episodes: number;
  readonly correct_percent: number;
  readonly used_mlh_percent: number;
  readonly no_match_percent: number;
  readonly matching_steps_mean: number;
  readonly rotation_error_mean: number | null;
  readonly rotation_error_median: number | null;
  readonly frames_mean: number;
}

export interface ObjectScores extends Scores {
  readonly object: string;
  /** The wrong answers that it got, commonest first. */
  readonly mistaken_for: readonly string[];
}

export interface UnsupervisedScores {
  /** The share of the first epoch's objects that were rightly found to be new. */
  readonly first_epoch_correct_percent: number;
  readonly later_correct_percent: number | null;
  readonly objects_per_graph: number;
  readonly graphs_per_object: number;
}

export interface EvalSummary extends Scores, Timing, Partial<UnsupervisedScores> {
  readonly stepwise_correct_percent: number;
  readonly steps_to_lead_median: number | null;
  readonly name: string;
  readonly seed: number;
  readonly by_object: readonly ObjectScores[];
  /** The episodes that threw, if any did. They count as wrong. */
  readonly failures?: readonly Omit<Failure, 'stack'>[];
}

export interface TrainSummary extends Timing {
  readonly name: string;
  readonly episodes: number;
  readonly objects: readonly ObjectSize[];
}
