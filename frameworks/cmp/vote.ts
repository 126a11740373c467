import type { Pose } from '../geometry/pose.js';

/**
 * One hypothesis. Its pose holds for the whole body, so a receiver finds its own place on the model
 * by transforming its own sensed location: the offset between the sensors needs no other handling.
 */
export interface VotedPose {
  readonly bodyToModel: Pose;
  /** Higher is likelier. Modules that vote together must be of one kind, to share its scale. */
  readonly evidence: number;
}

/** What one learning module tells its neighbours. It says nothing of objects that it does not know. */
export interface Vote {
  readonly senderId: string;
  /** By object. A module that does not track poses gives an empty list for each possible object. */
  readonly candidates: ReadonlyMap<string, readonly VotedPose[]>;
  /** The objects that the sender knows and has given up. */
  readonly ruledOut: readonly string[];
  /** How many observations of its own it rests on. */
  readonly observations: number;
}
