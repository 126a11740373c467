import type { Verdict } from '../../frameworks/cmp/verdict.js';
import {
  conjugate,
  fromEuler,
  multiply,
  toEuler,
  type Quaternion,
} from '../../frameworks/geometry/rotation.js';
import { diagonalOf, distance } from '../../frameworks/geometry/vector.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import type { MeshOrigin } from '../../frameworks/memory/graph-memory.js';
import type { ObjectAsset } from '../../frameworks/simulator/object-asset.js';
import type { EvalRow, Performance } from '../../loggers/results.js';
import type { Target } from '../assembly/stage.js';
import { rotationError } from './rotation-error.js';

export type Effort = Pick<
  EvalRow,
  | 'num_steps'
  | 'monty_steps'
  | 'monty_matching_steps'
  | 'frames'
  | 'goal_states_attempted'
  | 'goal_state_achieved'
  | 'time'
>;

export const isCorrect = (performance: Performance): boolean =>
  performance === 'correct' || performance === 'correct_mlh';

/** Compares what a module believes with the truth. */
export function scoreEpisode(
  learner: LearningModule,
  target: Target,
  effort: Effort,
): Omit<EvalRow, 'episode' | 'epoch'> {
  const verdict = learner.verdict();
  const { mostLikely } = verdict;
  const performance = judge(verdict, target.name, effort.num_steps);
  const origin = learner.objects.find(({ name }) => name === mostLikely?.object)?.origin;
  const rotation =
    mostLikely && inAssetAxes(mostLikely.objectToBody.rotation, origin, target.asset);
  const error =
    rotation && isCorrect(performance)
      ? rotationError(target.asset, fromEuler(target.euler), rotation)
      : undefined;
  return {
    lm_id: learner.id,
    primary_performance: performance,
    primary_target_object: target.name,
    most_likely_object: mostLikely?.object ?? null,
    rotation_error: error?.degrees ?? null,
    rotation_error_raw: error?.rawDegrees ?? null,
    primary_target_rotation_euler: target.euler,
    most_likely_rotation: rotation && toEuler(rotation),
    primary_target_position: target.position,
    most_likely_position: mostLikely?.objectToBody.position ?? null,
    highest_evidence: mostLikely?.evidence ?? null,
    confidence: verdict.confidence,
    symmetric: verdict.symmetric,
    num_possible_matches: verdict.possibleMatches.length,
    ...effort,
  };
}

function judge({ terminalState, mostLikely }: Verdict, truth: string, steps: number): Performance {
  if (steps === 0) return 'patch_off_object';
  if (terminalState === 'no_match' || !mostLikely) return 'no_match';
  const outcome = mostLikely.object === truth ? 'correct' : 'confused';
  return terminalState === 'match' ? outcome : `${outcome}_mlh`;
}

/** The same file may have been learned with one axis up, and be shown with another. */
function inAssetAxes(
  modelToBody: Quaternion,
  origin: MeshOrigin | undefined,
  asset: ObjectAsset,
): Quaternion {
  if (!origin) return modelToBody;
  const { min, max } = asset.fileBounds;
  const gap = distance(min, origin.fileBounds.min) + distance(max, origin.fileBounds.max);
  if (gap > 1e-4 * diagonalOf(asset.fileBounds)) return modelToBody;
  return multiply(
    multiply(modelToBody, origin.meshToModel.rotation),
    conjugate(asset.meshToObject.rotation),
  );
}
