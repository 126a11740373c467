import type { Config } from '../schema.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { toRadians } from '../../frameworks/geometry/scalar.js';
import { DisplacementGraphLM } from '../../frameworks/learning/displacement/displacement-graph-lm.js';
import { FeatureGraphLM } from '../../frameworks/learning/feature/feature-graph-lm.js';
import type { GraphLMOptions } from '../../frameworks/learning/graph-lm.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import { withSdrOutput } from '../../frameworks/learning/sdr/sdr-output.js';
import type { MotorPolicy } from '../../frameworks/motor/motor-policy.js';
import {
  contrastSalience,
  uniformSalience,
} from '../../frameworks/motor/salience/salience-maps.js';
import { SaliencePolicy } from '../../frameworks/motor/salience/salience-policy.js';
import { present } from './present.js';
import type { Rig } from './rig.js';

export function buildDisplacementLM(
  { displacement }: Config['learning'],
  options: GraphLMOptions,
): LearningModule {
  return new DisplacementGraphLM(options, {
    ...displacement,
    angleTolerance: toRadians(displacement.angleToleranceDegrees),
    poseSimilarityThreshold: toRadians(displacement.poseSimilarityDegrees),
  });
}

export function buildFeatureLM(
  { featureMatching }: Config['learning'],
  options: GraphLMOptions,
): LearningModule {
  return new FeatureGraphLM(options, {
    ...featureMatching,
    tolerances: present(featureMatching.tolerances),
    normalTolerance: toRadians(featureMatching.normalToleranceDegrees),
    directionTolerance: toRadians(featureMatching.directionToleranceDegrees),
    poseSimilarityThreshold: toRadians(featureMatching.poseSimilarityDegrees),
  });
}

/** @param state what the module saved in the model file, if anything */
export function addSdrOutput(
  module: LearningModule,
  sdr: NonNullable<Config['learning']['sdr']>,
  state: unknown,
): LearningModule {
  return withSdrOutput(module, sdr, state);
}

export function buildSaliencePolicy(
  { salience }: Config['policy'],
  { patch, viewFinderId, reach, positioning, scale }: Rig,
  random: Random,
): MotorPolicy {
  return new SaliencePolicy({
    ...salience,
    map: salience.map === 'contrast' ? contrastSalience : uniformSalience,
    halfDistance: salience.halfDistance * scale,
    radius: salience.radius * scale,
    patch,
    viewFinderId,
    reach,
    positioning,
    random,
  });
}
