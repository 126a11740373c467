import { z } from 'zod';
import { FEATURE_NAMES, type FeatureName } from '../frameworks/sensors/features.js';
import { choice, count, nonNegative, positive, section, vector } from './schema-parts.js';

export const classicSensorSchema = section({
  surfaceNormalMethod: choice(['tls', 'ols', 'naive']).default('tls'),
  /** Whether pixels near the centre count for more in the fit of the curvatures. */
  weightCurvature: z.boolean().default(true),
});

const perComponent = (value: z.ZodNumber): z.ZodType<number | number[] | null | undefined> =>
  z
    .union([value, z.array(value).min(1)], {
      error: 'must be a number, or a list with one for each component',
    })
    .nullish();

const eachFeature = <Value>(value: Value): Record<FeatureName, Value> =>
  Object.fromEntries(FEATURE_NAMES.map((name) => [name, value])) as Record<FeatureName, Value>;

const percent = z.number().positive().max(100);

const updateThreshold = z.union(
  [
    z.number(),
    z.enum(['all', 'mean', 'median', 'x_percent_threshold']),
    z
      .templateLiteral([z.number(), '%'])
      .refine(
        (text) => percent.safeParse(parseFloat(text)).success,
        'must be above 0% and at most 100%',
      ),
  ],
  { error: 'must be a number, all, mean, median, x_percent_threshold, or a share such as "80%"' },
);

/** Monty's parameters under its own names, with the values of its base evaluation. */
export const classicMatcherSchema = section({
  maxMatchDistance: positive.default(0.01),
  maxNneighbors: count(1000).default(5),
  /** Only features with a tolerance are compared; null leaves one out. `objectId`'s is in bits. */
  tolerances: section({
    ...eachFeature(perComponent(positive).optional()),
    objectId: nonNegative.nullish(),
  }).prefault({ hsv: [0.1, 0.2, 0.2], principalCurvaturesLog: [1, 1], objectId: 1 }),
  featureWeights: section({
    ...eachFeature(perComponent(nonNegative).optional()),
    poseVectors: perComponent(nonNegative).optional(),
    objectId: nonNegative.nullish(),
  }).prefault({ hsv: [2, 0.5, 0.5] }),
  featureEvidenceIncrement: nonNegative.default(1),
  /** A list gives the object's rotations, as Euler degrees. */
  initialPossiblePoses: z
    .union([z.enum(['informed', 'uniform']), z.array(vector).min(1)], {
      error: 'must be "informed", "uniform" or a list of triples, as in [[0, 90, 0]]',
    })
    .default('informed'),
  umbilicalNumPoses: count(360).default(8),
  evidenceUpdateThreshold: updateThreshold.default('all'),
  pastWeight: nonNegative.default(1),
  presentWeight: nonNegative.default(1),
  voteWeight: nonNegative.default(1),
  voteEvidenceThreshold: z.number().min(-1).max(1).default(0.8),
  objectEvidenceThreshold: nonNegative.default(1),
  xPercentThreshold: percent.default(20),
  pathSimilarityThreshold: positive.default(0.1),
  /** Radians. */
  poseSimilarityThreshold: positive.default(0.35),
  requiredSymmetryEvidence: count(1e6).default(5),
  /** Steps before it first tests for a match: Monty's `min_eval_steps` or `min_train_steps`. */
  minSteps: z.int().nonnegative().default(0),
  /** Null gives every node its hypotheses once, and keeps them all. */
  bursts: section({
    burstTriggerSlope: z.number().default(1),
    samplingBurstDuration: count(1e6).default(5),
    samplingMultiplier: positive.default(0.4),
    deletionTriggerSlope: z.number().default(0.5),
  })
    .nullable()
    .prefault({}),
  /** Null sets no goals. */
  goals: section({
    goalTolerance: positive.default(0.015),
    minPostGoalSuccessSteps: z.int().nonnegative().default(5),
    elapsedStepsFactor: count(1e6).default(10),
    waitGrowthMultiplier: z.number().min(1).default(2),
    xPercentScaleFactor: positive.max(1).default(0.75),
  })
    .nullable()
    .prefault({}),
}).refine(({ bursts, evidenceUpdateThreshold }) => !bursts || evidenceUpdateThreshold === 'all', {
  path: ['evidenceUpdateThreshold'],
  error: 'must be "all" while hypotheses come in bursts. Set "bursts" beside it to null',
});
