import { toRadians } from '../../geometry/scalar.js';
import { GraphMemory } from '../../memory/graph-memory.js';
import { GridObjectModel } from '../../memory/grid-object-model.js';
import type { LearnedModule } from '../../memory/model-file.js';
import type { SensingErrors } from '../../registration/surfels.js';
import type { LearningModule } from '../learning-module.js';
import { defaultMatcher } from './default-matcher.js';
import { DEFAULT_ERRORS, DEFAULT_GRID, DEFAULT_JUDGEMENT } from './defaults.js';
import { EvidenceGraphLM } from './evidence-graph-lm.js';

/** How far readings stray, as the config keys of the same names say. */
export interface ExpectedErrors {
  readonly locationError: number;
  readonly normalErrorDegrees: number;
  readonly features: Readonly<
    Record<string, { readonly errors: readonly number[]; readonly weight: number }>
  >;
}

export function sensingErrors({
  locationError,
  normalErrorDegrees,
  features,
}: ExpectedErrors): SensingErrors {
  return {
    location: locationError,
    normal: toRadians(normalErrorDegrees),
    features: Object.entries(features).flatMap(([feature, { errors, weight }]) =>
      errors.map((error, component) => ({ feature, component, error, weight })),
    ),
  };
}

/** The default learning module, for States that come from a sensor of your own. */
export function createLearningModule(
  { id, objects }: LearnedModule = { id: 'LM_0', objects: [] },
  errors: Partial<ExpectedErrors> = {},
): LearningModule {
  return new EvidenceGraphLM({
    id,
    memory: new GraphMemory((nodes) => new GridObjectModel(DEFAULT_GRID, nodes), objects),
    matcher: defaultMatcher({
      ...DEFAULT_JUDGEMENT,
      errors: sensingErrors({ ...DEFAULT_ERRORS, ...errors }),
    }),
  });
}
