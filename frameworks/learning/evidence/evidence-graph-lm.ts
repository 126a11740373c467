import { GraphLM, type GraphLMOptions } from '../graph-lm.js';
import type { MatcherFactory } from '../matcher.js';

/** Weighs the evidence for hypotheses of object and pose, with the default or the classic matcher. */
export class EvidenceGraphLM extends GraphLM {
  constructor(options: GraphLMOptions & { readonly matcher: MatcherFactory }) {
    super(options, options.matcher);
  }
}
