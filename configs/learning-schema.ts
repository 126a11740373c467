import { z } from 'zod';
import {
  DEFAULT_ERRORS,
  DEFAULT_TERMINAL_CONDITION,
} from '../frameworks/learning/evidence/defaults.js';
import { DEFAULT_GRID } from '../frameworks/memory/grid-object-model.js';
import { perFeature } from './body-schema.js';
import { classicMatcherSchema } from './classic-schema.js';
import { displacementSchema, featureMatchingSchema, sdrSchema } from './module-schemas.js';
import { choice, count, nonNegative, plugin, positive, section } from './schema-parts.js';

export const featureErrors = section({
  /** The standard deviation of each component. */
  errors: z.array(positive).min(1),
  /** How much its evidence counts, where 1 is in full. */
  weight: nonNegative.default(1),
});

export const learningSchema = section({
  plugin: plugin.nullable().default(null),
  type: choice(['evidence', 'displacement', 'feature']).default('evidence'),
  matcher: choice(['default', 'classic']).default('default'),
  classic: classicMatcherSchema.prefault({}),
  displacement: displacementSchema.prefault({}),
  featureMatching: featureMatchingSchema.prefault({}),
  /** With this, its output names objects by sparse codes that overlap as the objects resemble. */
  sdr: sdrSchema.nullable().default(null),
  model: choice(['grid', 'graph']).default('grid'),
  grid: section({
    size: positive.default(DEFAULT_GRID.size),
    voxelSize: positive.default(DEFAULT_GRID.voxelSize),
    maxNodes: count(65535).default(DEFAULT_GRID.maxNodes),
  }).prefault({}),
  graph: section({
    distance: positive.default(0.001),
    normalDegrees: positive.default(22.5),
    features: section(perFeature(z.array(nonNegative))).prefault({}),
  }).prefault({}),
  /**
   * What the default matcher expects: one object alone, one that may be swapped unannounced, one
   * among others, or one made of the objects that it knows.
   */
  world: choice(['single', 'changing', 'cluttered', 'composite']).default('single'),
  /** Whether learning without labels merges models that turn out to be one object. */
  consolidates: z.boolean().default(true),
  /** How far it expects readings to stray, as standard deviations. */
  locationError: positive.default(DEFAULT_ERRORS.locationError),
  normalErrorDegrees: positive.max(45).default(DEFAULT_ERRORS.normalErrorDegrees),
  /** The features that it compares. Null leaves one out. */
  features: section(perFeature(featureErrors)).prefault({}),
  objectMargin: positive.max(20).default(DEFAULT_TERMINAL_CONDITION.objectMargin),
  poseMargin: positive.max(20).default(DEFAULT_TERMINAL_CONDITION.poseMargin),
  minReadings: count(1e6).default(DEFAULT_TERMINAL_CONDITION.minReadings),
  posePatience: count(1e6).default(DEFAULT_TERMINAL_CONDITION.posePatience),
  maxMisfit: positive.default(DEFAULT_TERMINAL_CONDITION.maxMisfit),
  unknownAfter: count(1e6).default(DEFAULT_TERMINAL_CONDITION.unknownAfter),
});
