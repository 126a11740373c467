import type { Random } from '../geometry/random.js';
import type { Action } from './actions.js';
import type { Percept } from './observation.js';

/** One episode's stream of percepts. */
export interface DataLoader {
  /** Sets the episode up, and gives its first percept. */
  start(random: Random): Promise<Percept>;
  next(actions: readonly Action[]): Promise<Percept>;
}
