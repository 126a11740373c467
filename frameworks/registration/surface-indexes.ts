import type { LearnedObject } from '../memory/graph-memory.js';
import type { NodeTable } from '../memory/node-table.js';
import { buildSurfaceIndex, type SurfaceIndex } from './surface-index.js';
import type { SensingErrors } from './surfels.js';

/** An index with what it was built from. Plain data that threads can share. */
export interface PreparedIndex {
  readonly nodes: NodeTable;
  readonly key: string;
  readonly index: SurfaceIndex;
}

/** Tables never change, so an index serves for as long as its table lives. */
const built = new WeakMap<NodeTable, Map<string, SurfaceIndex>>();

/** Each object's index, from its first channel. */
export function prepareIndexes(
  objects: readonly LearnedObject[],
  errors: SensingErrors,
): PreparedIndex[] {
  const settings = JSON.stringify(errors);
  const prepared = objects.map(({ name, channels }) => {
    const [nodes] = channels.values();
    const key = settings + name;
    return {
      nodes,
      key,
      index: built.get(nodes)?.get(key) ?? buildSurfaceIndex(name, nodes, errors),
    };
  });
  adoptIndexes(prepared);
  return prepared;
}

/** Spares this thread from building what another has. */
export function adoptIndexes(prepared: readonly PreparedIndex[]): void {
  for (const { nodes, key, index } of prepared)
    built.set(nodes, (built.get(nodes) ?? new Map<string, SurfaceIndex>()).set(key, index));
}
