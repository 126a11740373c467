import type { Config } from '../../configs/schema.js';
import { toRadians } from '../../frameworks/geometry/scalar.js';
import { defaultMatcher } from '../../frameworks/learning/evidence/default-matcher.js';
import { EvidenceGraphLM } from '../../frameworks/learning/evidence/evidence-graph-lm.js';
import type { IndexCache } from '../../frameworks/learning/evidence/surface-indexes.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import { GraphMemory, type LearnedObject } from '../../frameworks/memory/graph-memory.js';
import { GraphObjectModel } from '../../frameworks/memory/graph-object-model.js';
import { GridObjectModel } from '../../frameworks/memory/grid-object-model.js';
import type { ModelBuilder } from '../../frameworks/memory/object-model.js';
import type { SensingErrors } from '../../frameworks/memory/surfels.js';
import { present } from './present.js';

export const LEARNER_ID = 'LM_0';

export interface LearnerContext {
  readonly objects: readonly LearnedObject[];
  /** The rig's scale. Only supervised training, which knows its object, may give one. */
  readonly scale?: number;
  readonly indexes?: IndexCache;
}

export function buildLearner(
  { learning, pretraining }: Config,
  { objects, scale = 1, indexes }: LearnerContext,
): LearningModule {
  return new EvidenceGraphLM({
    id: LEARNER_ID,
    memory: new GraphMemory(modelBuilder(learning, scale), objects),
    matcher: defaultMatcher({ ...learning, errors: sensingErrors(learning) }, indexes),
    coverage: pretraining.policy.jumps
      ? {
          coarsestSpacing: pretraining.coarsestSpacing * scale,
          finestSpacing: pretraining.finestSpacing * scale,
        }
      : undefined,
  });
}

export function sensingErrors(learning: Config['learning']): SensingErrors {
  return {
    location: learning.locationError,
    normal: toRadians(learning.normalErrorDegrees),
    features: Object.entries(present(learning.features)).flatMap(([feature, { errors, weight }]) =>
      errors.map((error, component) => ({ feature, component, error, weight })),
    ),
  };
}

function modelBuilder({ model, grid, graph }: Config['learning'], scale: number): ModelBuilder {
  if (model === 'grid') {
    const options = { ...grid, size: grid.size * scale, voxelSize: grid.voxelSize * scale };
    return (nodes) => new GridObjectModel(options, nodes);
  }
  const options = {
    distance: graph.distance * scale,
    normalAngle: toRadians(graph.normalDegrees),
    features: present(graph.features),
  };
  return (nodes) => new GraphObjectModel(options, nodes);
}
