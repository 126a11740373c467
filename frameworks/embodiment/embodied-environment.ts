import type { Quaternion } from '../geometry/rotation.js';
import type { Vec3 } from '../geometry/vector.js';
import type { Action, ActionSpace } from './actions.js';
import type { Observations } from './observation.js';
import type { ProprioceptiveState } from './proprioception.js';

/** A simulator answers at once; hardware answers later. */
export type Awaitable<T> = T | Promise<T>;

/**
 * Under physics, a static object never moves, a kinematic one moves only as it is told, and a
 * dynamic one falls and is pushed.
 */
export type MotionType = 'static' | 'kinematic' | 'dynamic';

export interface ObjectPlacement {
  readonly name: string;
  /** Of the object's centre, in the world. Default: the origin. */
  readonly position?: Vec3;
  readonly rotation?: Quaternion;
  /** Along the object's own axes. Default 1. */
  readonly scale?: Vec3;
  /** A positive label for scoring. Default: its template's, or else its place, counted from 1. */
  readonly semanticId?: number;
  /** Default: kinematic, or dynamic with `enablePhysics`. */
  readonly motionType?: MotionType;
  /** It falls from its position, and comes to rest before it is seen. */
  readonly enablePhysics?: boolean;
  /** It first slides sideways until it touches no other object. */
  readonly avoidObjects?: boolean;
  /** Another object's semantic id. It slides on until it hides none of that one from the start. */
  readonly primaryTarget?: number;
}

/** A world with agents in it. After `close`, every other method may throw. */
export interface EmbodiedEnvironment {
  /** By agent id. `step` refuses any other action, and then moves nothing. */
  readonly actionSpaces: Readonly<Record<string, ActionSpace>>;
  /** Returns the agents to their starting poses. Objects stay. */
  reset(): Awaitable<Observations>;
  /** Applies the actions in order, then observes once. With none, it only observes. */
  step(actions: readonly Action[]): Awaitable<Observations>;
  /** As of the last `reset` or `step`. */
  proprioception(): ProprioceptiveState;
  /** Returns the object's semantic id. */
  addObject(placement: ObjectPlacement): number;
  removeAllObjects(): void;
  /** Closing twice is harmless. */
  close(): Awaitable<void>;
}
