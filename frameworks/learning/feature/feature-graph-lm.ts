import { GraphLM, type GraphLMOptions } from '../graph-lm.js';
import { featureMatcher, type FeatureOptions } from './feature-matcher.js';

/** Recognises an object by eliminating every pose that puts the wrong features at a location. */
export class FeatureGraphLM extends GraphLM {
  constructor(options: GraphLMOptions, matching: FeatureOptions) {
    // Consolidation checks hundreds of points, and elimination forgives only a few.
    super({ ...options, consolidates: false }, featureMatcher(matching));
  }
}
