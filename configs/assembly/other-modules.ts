import type { Config } from '../schema.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { toRadians } from '../../frameworks/geometry/scalar.js';
import { displacementMatcher } from '../../frameworks/learning/displacement/displacement-matcher.js';
import { featureMatcher } from '../../frameworks/learning/feature/feature-matcher.js';
import type { MatcherFactory } from '../../frameworks/learning/matcher.js';
import type { MotorPolicy } from '../../frameworks/motor/motor-policy.js';
import {
  contrastSalience,
  uniformSalience,
} from '../../frameworks/motor/salience/salience-maps.js';
import { SaliencePolicy } from '../../frameworks/motor/salience/salience-policy.js';
import { present } from './present.js';
import type { Rig } from './rig.js';

export function buildDisplacementMatcher({ displacement }: Config['learning']): MatcherFactory {
  return displacementMatcher({
    ...displacement,
    angleTolerance: toRadians(displacement.angleToleranceDegrees),
    poseSimilarityThreshold: toRadians(displacement.poseSimilarityDegrees),
  });
}

export function buildFeatureMatcher({ featureMatching }: Config['learning']): MatcherFactory {
  return featureMatcher({
    ...featureMatching,
    tolerances: present(featureMatching.tolerances),
    normalTolerance: toRadians(featureMatching.normalToleranceDegrees),
    directionTolerance: toRadians(featureMatching.directionToleranceDegrees),
    poseSimilarityThreshold: toRadians(featureMatching.poseSimilarityDegrees),
  });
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
