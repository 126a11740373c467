import { z } from 'zod';
import { FEATURE_NAMES, type FeatureName } from '../frameworks/sensors/features.js';
import { choice, count, nonNegative, positive, section, share, vector } from './schema-parts.js';

/** When a module that works by elimination calls its last object a match. */
const settling = {
  /** Surviving poses this close, in metres at the sensor and in degrees, are one pose. */
  pathSimilarityThreshold: positive.default(0.02),
  poseSimilarityDegrees: positive.max(180).default(20),
  /** Steps in a row on which the model must look the same in all the poses that are left. */
  requiredSymmetryEvidence: count(1e6).default(5),
  /** Steps with one object left, after which its best pose is taken. */
  posePatience: count(1e6).default(20),
};

export const displacementSchema = section({
  /** `displacement` knows an object only as it was learned; `ppf` at any rotation. */
  matchAttribute: choice(['displacement', 'ppf']).default('ppf'),
  /** Edges from each node. */
  k: count(1000).default(10),
  /** Metres on the model. */
  tolerance: positive.default(0.001),
  angleToleranceDegrees: positive.max(180).default(1),
  /** Compares lengths in proportion, and so knows an object at any size. */
  useRelativeLen: z.boolean().default(false),
  minObservations: count(1e6).default(3),
  ...settling,
});

const componentTolerances = z.array(nonNegative).min(1).nullish();
const tolerances = Object.fromEntries(
  FEATURE_NAMES.map((name) => [name, componentTolerances]),
) as Record<FeatureName, typeof componentTolerances>;

export const featureMatchingSchema = section({
  maxMatchDistance: positive.default(0.01),
  /** A limit for each component of each feature that is compared. Null leaves a feature out. */
  tolerances: section(tolerances).prefault({ hsv: [0.1, 0.2] }),
  normalToleranceDegrees: positive.max(180).default(20),
  directionToleranceDegrees: positive.max(90).default(20),
  /** A list gives the object's rotations, as Euler degrees. */
  initialPossiblePoses: z
    .union([z.enum(['informed', 'uniform']), z.array(vector).min(1)], {
      error: 'must be "informed", "uniform" or a list of triples, as in [[0, 90, 0]]',
    })
    .default('informed'),
  /** Turns about the normal to try where the surface has no direction. */
  umbilicalNumPoses: count(360).default(16),
  /** Metres between the nodes that paths start from. With 0, every node starts some. */
  startSpacing: nonNegative.default(0.005),
  /** Observations that a path may fail to explain, and live. */
  allowedMisses: z.int().nonnegative().default(2),
  minObservations: count(1e6).default(5),
  ...settling,
});

export const sdrSchema = section({
  /** Pretraining shows each object this many more times, to learn which are alike. */
  epochs: z.int().min(0).max(100_000).default(2),
  length: z.int().min(2).max(65_536).default(2048),
  onBits: count(65_535).default(41),
  learningRate: positive.max(1).default(0.01),
  /** The most updates of the codes after one episode. */
  maxIterations: count(1e6).default(1000),
  /** How firmly older codes hold still while newer ones learn. With 1 they never change. */
  stability: share.default(0),
  /** The share of their bits that two objects are at most asked to have in common. */
  maxSimilarity: share.default(0.9),
  /** Evidence behind the winner, per observation, that means no overlap. Null is the worst object's. */
  evidenceRange: positive.nullable().default(null),
}).refine(({ length, onBits }) => onBits < length, {
  path: ['onBits'],
  error: 'must be less than "length"',
});

export const salienceSchema = section({
  /** `contrast` prefers colours that differ from their surroundings. */
  map: choice(['uniform', 'contrast']).default('uniform'),
  /** The standard deviation added to each pixel's priority. Salience runs from 0 to 1. */
  noise: nonNegative.default(0.05),
  /** How much a fixation lowers the priority of its place. */
  inhibition: nonNegative.default(0.75),
  /** Inhibition halves with this many steps, and with this many metres. */
  halfLife: positive.max(1000).default(10),
  halfDistance: positive.default(0.01),
  /** Metres beyond which a fixation inhibits nothing. */
  radius: positive.default(0.02),
});
