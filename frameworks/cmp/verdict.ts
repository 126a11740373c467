import type { Pose } from '../geometry/pose.js';

/** One object at one pose. */
export interface Recognition {
  readonly object: string;
  readonly objectToBody: Pose;
  readonly evidence: number;
  /** The object's size over its model's, from a module that can tell. */
  readonly scale?: number;
}

/** What a learning module believes so far. */
export interface Verdict {
  /** `match`: the object and its pose are settled. `no_match`: it is none of those known. */
  readonly terminalState: 'match' | 'no_match' | null;
  /** The most likely hypothesis, whether or not it is good enough. */
  readonly mostLikely: Recognition | null;
  /** The best hypothesis of each object that is still in the running, best first. */
  readonly possibleMatches: readonly Recognition[];
  /** Whether other poses fit as well because the object's shape is symmetric. */
  readonly symmetric: boolean;
  /** In [0, 1]: how sure the module is of the most likely object. */
  readonly confidence: number;
}

export const UNDECIDED: Verdict = {
  terminalState: null,
  mostLikely: null,
  possibleMatches: [],
  symmetric: false,
  confidence: 0,
};

/** The truth, as supervised training gives it. It is never passed during recognition. */
export interface Label {
  readonly object: string;
  readonly objectToBody: Pose;
}
