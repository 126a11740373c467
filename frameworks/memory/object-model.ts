import type { State } from '../cmp/state.js';
import type { NodeTable } from './node-table.js';

/** What one input channel has learned of one object. Immutable. */
export interface ObjectModel {
  readonly nodes: NodeTable;
  /**
   * A model that has also learned these States, which are in the model's frame.
   * @param weights how many observations each stands for. Default: one.
   */
  extended(states: readonly State[], weights?: ArrayLike<number>): ObjectModel;
}

/** Gives a table of nodes, empty or stored, its way of learning more. */
export type ModelBuilder = (nodes: NodeTable) => ObjectModel;
