import type { State } from '../../cmp/state.js';
import { componentsOf } from '../../memory/node-table.js';
import { EVIDENCE, LOCATION, ROTATION, ROW, type Hypotheses } from './hypotheses.js';
import { componentOf, type ClassicOptions } from './options.js';
import type { Reading } from './reading.js';

/** The score of a node that is out of reach. */
const MISS = -1;

/** The first of these that is sensed and has a tolerance says how curved the surface is. */
const CURVATURE_FEATURES = [
  'principalCurvaturesLog',
  'principalCurvatures',
  'meanCurvature',
  'meanCurvatureSc',
  'gaussianCurvature',
  'gaussianCurvatureSc',
];
const ASSUMED_CURVATURE = 10;

function sensedCurvature(state: State, { tolerances }: ClassicOptions): number {
  for (const name of CURVATURE_FEATURES) {
    const value = state.nonMorphologicalFeatures[name];
    if (value === undefined || tolerances[name] === undefined) continue;
    return Math.max(...componentsOf(value).map(Math.abs));
  }
  return ASSUMED_CURVATURE;
}

/**
 * Adds to `scores` how well the best of its nearest nodes agrees with the reading, for each
 * hypothesis that has at least `leastEvidence`.
 */
export function addStepScores(
  scores: Float64Array,
  { rows, count }: Hypotheses,
  { state, model, offset, featureScores }: Reading,
  leastEvidence: number,
  options: ClassicOptions,
): void {
  const { maxMatchDistance: reach, featureWeights } = options;
  const { normals, directions, poseFullyDefined } = model.nodes;
  const neighbors = Math.min(options.maxNneighbors, model.nodes.count);
  const normalWeight = componentOf(featureWeights.poseVectors, 0) ?? 1;
  const directionWeight = state.morphologicalFeatures.poseFullyDefined
    ? (componentOf(featureWeights.poseVectors, 1) ?? 1)
    : 0;
  // The flatter the surface, the less a node may lie off it.
  const offSurfaceCost = 1 / (sensedCurvature(state, options) + 0.5);
  const sensed = Float64Array.of(...offset, ...state.poseVectors[0], ...state.poseVectors[1]);
  const turned = new Float64Array(9);
  for (let hypothesis = 0, at = 0; hypothesis < count; hypothesis++, at += ROW) {
    if (rows[at + EVIDENCE] < leastEvidence) continue;
    for (let from = 0; from < 9; from += 3) {
      for (let axis = 0, r = at + ROTATION; axis < 3; axis++, r += 3) {
        turned[from + axis] =
          rows[r] * sensed[from] + rows[r + 1] * sensed[from + 1] + rows[r + 2] * sensed[from + 2];
      }
    }
    const x = rows[at + LOCATION] + turned[0];
    const y = rows[at + LOCATION + 1] + turned[1];
    const z = rows[at + LOCATION + 2] + turned[2];
    const near = model.search.within(x, y, z, neighbors, reach);
    let best = near.length < neighbors || neighbors === 0 ? MISS : -Infinity;
    for (const neighbor of near) {
      const point = neighbor[0];
      const node = point.index;
      const height =
        (point.x - x) * turned[3] + (point.y - y) * turned[4] + (point.z - z) * turned[5];
      let score = MISS;
      if (Math.sqrt(neighbor[1]) + Math.abs(height) * offSurfaceCost < reach) {
        const halfAngleSine = Math.sqrt((1 - cosine(normals, 3 * node, turned, 3)) / 2);
        score = featureScores[node] + normalWeight * (0.5 - halfAngleSine);
        if (poseFullyDefined[node] === 1) {
          const sine = Math.sqrt(1 - cosine(directions, 3 * node, turned, 6) ** 2);
          score += directionWeight * (0.5 - sine);
        }
      }
      if (score > best) best = score;
    }
    scores[hypothesis] += best;
  }
}

/** Clamped, since a hypothesis's matrix may stretch a vector a little. */
function cosine(a: Float32Array, atA: number, b: Float64Array, atB: number): number {
  const product = a[atA] * b[atB] + a[atA + 1] * b[atB + 1] + a[atA + 2] * b[atB + 2];
  return Math.max(-1, Math.min(1, product));
}
