import type { State } from '../cmp/state.js';
import type { Recognition } from '../cmp/verdict.js';
import { invert } from '../geometry/pose.js';
import type { Random } from '../geometry/random.js';
import type { GraphMemory, LearnedObject } from '../memory/graph-memory.js';
import { listNodes, stateFromNode } from '../memory/node-table.js';
import type { MemoryUpdate } from './learning-module.js';
import type { MatcherFactory } from './matcher.js';

const SAMPLES = 200;

/** Which of the objects some States lie on, and where, from an even sample of them. */
export function locate(
  states: readonly State[],
  objects: readonly LearnedObject[],
  createMatcher: MatcherFactory,
  random: Random,
): Recognition | undefined {
  const matcher = createMatcher(objects, random);
  const stride = Math.max(1, states.length / SAMPLES);
  for (let at = 0; at < states.length; at += stride) {
    matcher.observe([states[Math.floor(at)]]);
    if (matcher.verdict().terminalState === 'no_match' && at > states.length / 2) return undefined;
  }
  const { terminalState, mostLikely } = matcher.verdict();
  return terminalState === 'match' && mostLikely ? mostLikely : undefined;
}

/**
 * Merges the named model with any other that it wholly explains and is wholly explained by.
 * A cup lies on a mug but a mug does not lie on a cup, so they stay apart. The older name is kept.
 */
export function consolidate(
  memory: GraphMemory,
  name: string,
  createMatcher: MatcherFactory,
  random: Random,
): MemoryUpdate {
  const own = memory.get(name);
  const others = memory.objects.filter((object) => object !== own);
  const found = own && locate(statesOf(own), others, createMatcher, random);
  const twin = found && memory.get(found.object);
  const reverse = twin && locate(statesOf(twin), [own], createMatcher, random);
  if (!reverse) return { object: name, merged: [] };
  const twinIsOlder = memory.objects.indexOf(twin) < memory.objects.indexOf(own);
  const [kept, absorbed, placed] = twinIsOlder ? [twin, own, found] : [own, twin, reverse];
  memory.merge(kept.name, absorbed.name, invert(placed.objectToBody));
  const further = consolidate(memory, kept.name, createMatcher, random);
  return { object: further.object, merged: [absorbed.name, ...further.merged] };
}

function statesOf({ channels }: LearnedObject): State[] {
  const [[channel, nodes]] = channels;
  return listNodes(nodes).map((node) => stateFromNode(node, channel));
}
