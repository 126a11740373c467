import type { Verdict } from '../../../frameworks/cmp/verdict.js';
import type { ObjectPose } from '../../../frameworks/environments/pose-samplers.js';
import {
  conjugate,
  fromEuler,
  multiply,
  toEuler,
  type Quaternion,
} from '../../../frameworks/geometry/rotation.js';
import { diagonalOf, distance, ORIGIN } from '../../../frameworks/geometry/vector.js';
import type { LearnedObject, MeshOrigin } from '../../../frameworks/memory/graph-memory.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import type { Performance, Score } from '../../../loggers/results.js';
import { LOGO_CHILDREN } from '../../io/meshes/object-source.js';
import { rotationError } from './rotation-error.js';

/** What was shown. Without a mesh, no rotation is scored. */
export interface Truth extends ObjectPose {
  readonly name: string;
  readonly asset?: ObjectAsset;
}

/** For a photograph or a drawing, which has no mesh and no true pose. */
export function unposed(name: string): Truth {
  return { name, position: ORIGIN, euler: ORIGIN, scale: [1, 1, 1] };
}

export const isCorrect = (performance: Performance): boolean =>
  performance === 'correct' || performance === 'correct_mlh';

/** A verdict, with the models that it speaks of, and whether anything was sensed at all. */
export interface Claim {
  readonly verdict: Verdict;
  readonly models: readonly LearnedObject[];
  readonly sensed: boolean;
}

const modelOf = ({ verdict, models }: Claim): LearnedObject | undefined =>
  models.find(({ name }) => name === verdict.mostLikely?.object);

/** A model learned without labels is right for any object that it was learned from. */
export function performanceOf(claim: Claim, truth: string | undefined): Performance {
  const { terminalState, mostLikely } = claim.verdict;
  if (!claim.sensed) return 'patch_off_object';
  if (terminalState === 'no_match' || !mostLikely) return 'no_match';
  const right = (modelOf(claim)?.labels ?? [mostLikely.object]).includes(truth ?? '');
  if (!right && LOGO_CHILDREN.get(truth ?? '')?.includes(mostLikely.object))
    return 'consistent_child_obj';
  const outcome = right ? 'correct' : 'confused';
  return terminalState === 'match' ? outcome : `${outcome}_mlh`;
}

export function score(claim: Claim, target: Truth): Score {
  const { mostLikely, confidence, symmetric, possibleMatches } = claim.verdict;
  const performance = performanceOf(claim, target.name);
  const model = modelOf(claim);
  const { asset } = target;
  const rotation =
    mostLikely && inAssetAxes(mostLikely.objectToBody.rotation, model?.origin, asset);
  // A model learned without labels has axes of its own, so its rotations have no true value.
  const scorable = asset && rotation && isCorrect(performance) && !model?.labels;
  const error = scorable ? rotationError(asset, fromEuler(target.euler), rotation) : undefined;
  return {
    primary_performance: performance,
    primary_target_object: target.name,
    most_likely_object: mostLikely?.object ?? null,
    rotation_error: error?.degrees ?? null,
    rotation_error_raw: error?.rawDegrees ?? null,
    primary_target_rotation_euler: target.euler,
    most_likely_rotation: rotation && toEuler(rotation),
    primary_target_position: target.position,
    most_likely_position: mostLikely?.objectToBody.position ?? null,
    detected_scale: mostLikely && (mostLikely.scale ?? 1),
    highest_evidence: mostLikely?.evidence ?? null,
    confidence,
    symmetric,
    num_possible_matches: possibleMatches.length,
  };
}

/** The same file may have been learned with one axis up, and be shown with another. */
function inAssetAxes(
  modelToBody: Quaternion,
  origin: MeshOrigin | undefined,
  asset: ObjectAsset | undefined,
): Quaternion {
  if (!origin || !asset) return modelToBody;
  const { min, max } = asset.fileBounds;
  const gap = distance(min, origin.fileBounds.min) + distance(max, origin.fileBounds.max);
  if (gap > 1e-4 * diagonalOf(asset.fileBounds)) return modelToBody;
  return multiply(
    multiply(modelToBody, origin.meshToModel.rotation),
    conjugate(asset.meshToObject.rotation),
  );
}
