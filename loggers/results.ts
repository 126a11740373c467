import type { Vec3 } from '../frameworks/geometry/vector.js';

/* Field names here are those of the output files, and Monty's wherever the meaning is the same. */

export type Performance =
  'correct' | 'confused' | 'no_match' | 'correct_mlh' | 'confused_mlh' | 'patch_off_object';

/** One learning module in one evaluation episode. Rotations are the object's, as Euler degrees. */
export interface EvalRow {
  readonly episode: number;
  readonly epoch: number;
  readonly lm_id: string;
  readonly primary_performance: Performance;
  readonly primary_target_object: string;
  readonly most_likely_object: string | null;
  readonly num_steps: number;
  readonly monty_steps: number;
  readonly monty_matching_steps: number;
  readonly frames: number;
  readonly rotation_error: number | null;
  readonly rotation_error_raw: number | null;
  readonly primary_target_rotation_euler: Vec3;
  readonly most_likely_rotation: Vec3 | null;
  readonly primary_target_position: Vec3;
  readonly most_likely_position: Vec3 | null;
  readonly highest_evidence: number | null;
  readonly confidence: number;
  readonly symmetric: boolean;
  readonly num_possible_matches: number;
  readonly goal_states_attempted: number;
  readonly goal_state_achieved: number;
  /** Seconds by the clock. */
  readonly time: number;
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

export interface EvalSummary extends Scores, Timing {
  readonly name: string;
  readonly seed: number;
  readonly by_object: readonly ObjectScores[];
}

export interface ObjectSize {
  readonly name: string;
  readonly nodes: number;
}

export interface TrainSummary extends Timing {
  readonly name: string;
  readonly episodes: number;
  readonly objects: readonly ObjectSize[];
}
