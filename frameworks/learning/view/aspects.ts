import type { LearnedObject } from '../../memory/graph-memory.js';
import type { NodeTable } from '../../memory/node-table.js';

/*
 * An object that was learned from frames may have sides that were never seen together, and so
 * cannot be put into one frame of reference. Each is an aspect, kept as a channel of its own.
 */
const CHANNEL = 'aspect ';

/** Joins models of one channel each. */
export function withAspects(name: string, aspects: readonly LearnedObject[]): LearnedObject {
  const channels = aspects.map(
    ({ channels: [[id, nodes]] }, at) => [at === 0 ? id : CHANNEL + String(at), nodes] as const,
  );
  return { name, channels: new Map(channels) };
}

/** The main channel, and then any other aspects. */
export function aspectsOf({ channels }: LearnedObject): NodeTable[] {
  return [...channels]
    .filter(([id, { count }], at) => count > 0 && (at === 0 || id.startsWith(CHANNEL)))
    .map(([, nodes]) => nodes);
}
