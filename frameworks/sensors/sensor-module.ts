import type { State } from '../cmp/state.js';
import type { Percept } from '../embodiment/observation.js';

export interface SensingContext {
  /** The frame only steers: its State reaches the motor system, with `useState` false. */
  readonly motorOnly: boolean;
  /** The frame follows a jump to a goal, so its State matters however little has changed. */
  readonly attending: boolean;
}

/** Turns what a sensor sees into a State. One is built for each episode, so keep that cheap. */
export interface SensorModule {
  readonly id: string;
  step(percept: Percept, context: SensingContext): State;
}
