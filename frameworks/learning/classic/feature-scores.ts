import { OBJECT_ID, overlap } from '../../cmp/object-id.js';
import type { Features } from '../../cmp/state.js';
import { circularDifference } from '../../geometry/scalar.js';
import {
  componentsOf,
  isCircular,
  type FeatureColumn,
  type NodeTable,
} from '../../memory/node-table.js';
import { componentOf, type ClassicOptions } from './options.js';

type FeatureOptions = Pick<
  ClassicOptions,
  'tolerances' | 'featureWeights' | 'featureEvidenceIncrement'
>;

/** For each node, how like the sensed features its own are: from 0 to the increment. */
export function featureScores(
  nodes: NodeTable,
  sensed: Features,
  options: FeatureOptions,
): Float64Array {
  const { tolerances, featureWeights, featureEvidenceIncrement } = options;
  const scores = new Float64Array(nodes.count);
  let totalWeight = 0;
  for (const [name, column] of nodes.features) {
    const value = sensed[name];
    if (value === undefined || tolerances[name] === undefined) continue;
    if (name === OBJECT_ID) return idScores(nodes.count, column, componentsOf(value), options);
    const { width, values } = column;
    for (const [component, wanted] of componentsOf(value).slice(0, width).entries()) {
      const tolerance = componentOf(tolerances[name], component);
      if (tolerance === undefined) continue;
      const weight = componentOf(featureWeights[name], component) ?? 1;
      const circular = isCircular(name, component);
      totalWeight += weight;
      for (let node = 0; node < nodes.count; node++) {
        const stored = values[node * width + component];
        const difference = circular ? circularDifference(stored, wanted) : stored - wanted;
        // A node that lacks the feature gives NaN, and scores nothing.
        const likeness = 1 - Math.abs(difference) / tolerance;
        if (likeness > 0) scores[node] += weight * likeness;
      }
    }
  }
  const factor = totalWeight > 0 ? featureEvidenceIncrement / totalWeight : 0;
  for (let node = 0; node < nodes.count; node++) scores[node] *= factor;
  return scores;
}

/** The share of the id's bits, beyond the tolerated number, that each node's id has too. */
function idScores(
  count: number,
  { width, values }: FeatureColumn,
  id: readonly number[],
  { tolerances, featureWeights, featureEvidenceIncrement }: FeatureOptions,
): Float64Array {
  // However many bits are tolerated, an id matches itself.
  const tolerated = Math.min(componentOf(tolerances[OBJECT_ID], 0) ?? 0, id.length - 1);
  const weight = featureEvidenceIncrement * (componentOf(featureWeights[OBJECT_ID], 0) ?? 1);
  return new Float64Array(count).map((_, node) => {
    const shared = overlap(values.subarray(node * width, (node + 1) * width), id);
    return weight * Math.max(0, (shared - tolerated) / (id.length - tolerated));
  });
}
