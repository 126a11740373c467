import { z } from 'zod';
import { FEATURE_NAMES, type FeatureName } from '../frameworks/sensors/features.js';
import { classicSensorSchema } from './classic-schema.js';
import { salienceSchema } from './module-schemas.js';
import {
  choice,
  count,
  keyName,
  listOf,
  nonNegative,
  plugin,
  positive,
  section,
  share,
  text,
  vector,
} from './schema-parts.js';

/** An optional key for each feature. */
export function perFeature<Value extends z.ZodType>(
  value: Value,
): Record<FeatureName, z.ZodOptional<z.ZodNullable<Value>>> {
  const entries = FEATURE_NAMES.map((name) => [name, value.nullish()]);
  return Object.fromEntries(entries) as Record<FeatureName, z.ZodOptional<z.ZodNullable<Value>>>;
}

export const agentSchema = section({
  type: choice(['surface', 'distant']).default('surface'),
  /** Multiplies the rig's lengths. `auto` fits them to the known models and to a first look. */
  scale: z
    .union([z.literal('auto'), positive], { error: 'must be "auto" or a number above 0' })
    .default('auto'),
  /** Metres from a surface at which a sensor is put, and to which it senses. Default: by `type` and `scale`. */
  range: positive.optional(),
  reach: positive.optional(),
  /** Where it starts, facing −Z. Null is straight in front of the object. */
  position: vector.nullable().default(null),
});

const oddPixels = z
  .int()
  .min(1)
  .max(63)
  .refine((pixels) => pixels % 2 === 1, 'must be odd');

const transformSchema = z.discriminatedUnion(
  'type',
  [
    section({ type: z.literal('depth_noise'), sigma: nonNegative.default(0.001) }),
    section({
      type: z.literal('gaussian_smoothing'),
      sigma: positive.default(2),
      kernelWidth: oddPixels.default(3),
    }),
    section({
      type: z.literal('rgb_blur'),
      sigma: positive.max(10).default(1),
      kernelSize: oddPixels.or(z.literal(0)).default(0),
    }),
    section({
      type: z.literal('missing_to_max_depth'),
      maxDepth: positive.default(1),
      threshold: nonNegative.default(0),
    }),
    section({ type: z.literal('clip_depth'), limit: positive }),
  ],
  {
    error:
      'must have a type: depth_noise, gaussian_smoothing, rgb_blur, missing_to_max_depth or clip_depth',
  },
);

export const sensorSchema = section({
  plugin: plugin.nullable().default(null),
  /** How features are estimated from the patch: our way, or Monty's. */
  method: choice(['default', 'classic']).default('default'),
  classic: classicSensorSchema.prefault({}),
  resolution: z.int().min(8).max(1024).default(64),
  zoom: positive.default(10),
  features: listOf(keyName(choice(FEATURE_NAMES))).default(['hsv', 'principalCurvaturesLog']),
  /** Metres round the patch's centre that its normal and curvatures describe. */
  windowRadius: positive.default(0.0025),
  pc1IsPc2Threshold: nonNegative.default(10),
  transforms: z.array(transformSchema).default([]),
  noise: section({
    location: nonNegative.default(0),
    features: section({
      ...perFeature(nonNegative),
      poseVectors: nonNegative.nullish(),
      poseFullyDefined: share.nullish(),
    }).prefault({}),
  }).prefault({}),
  /** Null passes every State on. */
  filter: section({
    distance: nonNegative.nullable().default(0.01),
    nSteps: count(1e6).nullable().default(20),
    /** The agent's first patch decides for all its patches, so that they pass in the same steps. */
    together: z.boolean().default(false),
    normalDegrees: positive.nullable().default(null),
    features: section(perFeature(z.union([nonNegative, z.array(nonNegative)]))).prefault({}),
  })
    .nullable()
    .prefault({}),
});

export const policySchema = section({
  plugin: plugin.nullable().default(null),
  /** `classic` moves, jumps and finds the object exactly as Monty's policy of this type does. */
  method: choice(['default', 'classic']).default('default'),
  salience: salienceSchema.prefault({}),
  /** `auto` is `curvature` for the surface agent and `informed` for the distant one. */
  type: choice([
    'auto',
    'random_walk',
    'informed',
    'spiral',
    'salience',
    'surface',
    'curvature',
    'replay',
  ]).default('auto'),
  /** For `replay`: a file of actions, or a run folder with a recording of each episode. */
  replay: text.nullable().default(null),
  /** Whether it carries out the learning modules' goals. */
  jumps: z.boolean().default(true),
  /** Draws each turn from 0 to twice `rotationDegrees`, and not exactly that. */
  sampler: choice(['constant', 'uniform']).default('constant'),
  rotationDegrees: positive.max(90).default(5),
  switchFrequency: share.default(1),
  stepLength: positive.default(0.008),
  alpha: share.default(0.1),
  pcAlpha: share.default(0.5),
  maxPcBiasSteps: count(1e6).default(32),
  minGeneralSteps: z.int().nonnegative().default(8),
  minHeadingSteps: z.int().nonnegative().default(12),
});
