import type { EmptyStretch } from '../cmp/goal-state.js';
import type { SceneView } from '../cmp/scene-view.js';
import type { State } from '../cmp/state.js';
import type { Recognition, Verdict } from '../cmp/verdict.js';
import type { Vote } from '../cmp/vote.js';
import type { Random } from '../geometry/random.js';
import type { LearnedObject } from '../memory/graph-memory.js';
import type { SurfaceTarget } from './surface-goal.js';

/** The object that a sensor is on. */
export interface SensedObject extends Recognition {
  readonly symmetric: boolean;
  /** In [0, 1]. Default: that of the verdict. */
  readonly confidence?: number;
}

/** One episode's hypotheses: how they are proposed, scored, pruned, refined and judged. */
export interface Matcher {
  /**
   * Takes one step's usable States, each with its channel's displacement and a confidence above 0.
   * If there are any, the
   * first is the main sensor's, and goes with each object's first channel; the others go with the
   * channel of their `senderId`. Returns whether it took anything in.
   */
  observe(states: readonly State[], empty?: EmptyStretch, view?: SceneView): boolean;
  verdict(): Verdict;
  /** The place in the body frame that would tell it most, if it wants to go to one now. */
  nextTarget(): SurfaceTarget | undefined;
  /** Asked after a step in which it took something in, before it hears that step's votes. */
  vote?(): Omit<Vote, 'senderId'> | undefined;
  hear?(votes: readonly Vote[]): void;
  /** What the latest observation lies on, if it can say. Default: the most likely, once matched. */
  underSensor?(): SensedObject | undefined;
  /** Its live hypotheses, best first, or the best few hundred of them. */
  hypotheses?(): readonly Recognition[];
  /** The best evidence for every known object, however unlikely. It may be slow. */
  evidenceByObject?(): Map<string, number>;
}

export type MatcherFactory = (objects: readonly LearnedObject[], random: Random) => Matcher;
