import { GraphLM, type GraphLMOptions } from '../graph-lm.js';
import type { MemoryUpdate } from '../learning-module.js';
import { displacementMatcher, type DisplacementOptions } from './displacement-matcher.js';

/** How far from 1 the scale of an object may be, if it is to extend its model. */
const SAME_SIZE = 0.02;

/** Recognises an object by the moves between its stored nodes, and finds its pose and scale. */
export class DisplacementGraphLM extends GraphLM {
  constructor(options: GraphLMOptions, matching: DisplacementOptions) {
    // Consolidation samples scattered points, which no walk along edges would explain.
    super({ ...options, consolidates: false }, displacementMatcher(matching));
  }

  /** A larger or smaller copy is recognised, and leaves the model as it is. */
  override updateMemory(): MemoryUpdate | undefined {
    const { terminalState, mostLikely } = this.verdict();
    const resized = mostLikely && Math.abs((mostLikely.scale ?? 1) - 1) > SAME_SIZE;
    if (terminalState === 'match' && resized) return { object: mostLikely.object, merged: [] };
    return super.updateMemory();
  }
}
