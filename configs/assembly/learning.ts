import type { Config } from '../schema.js';
import { wiringOf, type WiredModule } from '../wiring.js';
import { toRadians } from '../../frameworks/geometry/scalar.js';
import { InputError } from '../../frameworks/input/input-error.js';
import { withChangeDetection } from '../../frameworks/learning/evidence/changing-world.js';
import { withParts } from '../../frameworks/learning/evidence/composite-world.js';
import { sensingErrors } from '../../frameworks/learning/evidence/expected-errors.js';
import { defaultMatcher } from '../../frameworks/learning/evidence/default-matcher.js';
import {
  prepareIndexes,
  type PreparedIndex,
} from '../../frameworks/registration/surface-indexes.js';
import { GraphLM, type GraphLMOptions } from '../../frameworks/learning/graph-lm.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import type { MatcherFactory } from '../../frameworks/learning/matcher.js';
import { withSdrOutput } from '../../frameworks/learning/sdr/sdr-output.js';
import { GraphMemory } from '../../frameworks/memory/graph-memory.js';
import { GraphObjectModel } from '../../frameworks/memory/graph-object-model.js';
import { GridObjectModel } from '../../frameworks/memory/grid-object-model.js';
import type { LearnedModule, Model } from '../../frameworks/memory/model-file.js';
import type { ModelBuilder } from '../../frameworks/memory/object-model.js';
import type { SensingErrors } from '../../frameworks/registration/surfels.js';
import type { LearnerNode } from '../../frameworks/monty/parts.js';
import { usePlugin } from './plugins.js';
import { buildClassicMatcher } from './classic.js';
import { buildDisplacementMatcher, buildFeatureMatcher } from './other-modules.js';
import { present } from './present.js';

type Learning = Config['learning'];

/** @param scale the rig's. Only supervised training, which knows its object, may give one. */
export function buildLearner(
  config: Config,
  wired: WiredModule,
  learned: LearnedModule,
  scale: number = 1,
): LearnerNode {
  const { id, learning, inputs, votesFrom } = wired;
  const { coarsestSpacing, finestSpacing } = config.pretraining;
  const jumps =
    config.task === 'unsupervised' ? config.policy.jumps : config.pretraining.policy.jumps;
  const coverage = jumps
    ? { coarsestSpacing: coarsestSpacing * scale, finestSpacing: finestSpacing * scale }
    : undefined;
  const builtIn = (): LearningModule => {
    const module = new GraphLM({ ...graphLMOptions(learning, learned, scale), id, coverage });
    return learning.sdr ? withSdrOutput(module, learning.sdr, learned.state) : module;
  };
  return {
    inputs,
    votesFrom,
    module: learning.plugin
      ? usePlugin('learning', learning.plugin, { id, learned, builtIn })
      : builtIn(),
  };
}

/** The memory and the matcher that a `learning` section describes. */
export function graphLMOptions(
  learning: Learning,
  { id, objects }: LearnedModule,
  scale: number = 1,
): GraphLMOptions {
  return {
    id,
    memory: new GraphMemory(modelBuilder(learning, scale), objects),
    matcher: buildMatcher(learning),
    // Consolidation checks hundreds of scattered points, which the other matchers cannot follow.
    consolidates: learning.consolidates && usesDefaultMatcher(learning),
  };
}

/** What a module knows of a model: its own entry, else that of its `modelOf`, else the only one. */
export function knowledgeOf(
  { modules }: Model,
  { id, modelOf, objects }: WiredModule,
): LearnedModule {
  const find = (wanted: string | null): LearnedModule | undefined =>
    modules.find((module) => module.id === wanted);
  const entry = find(id) ?? find(modelOf) ?? (modules.length === 1 ? modules[0] : undefined);
  if (modules.length === 0)
    throw new InputError('The model is empty: its "modules" has no entry. Learn an object first.');
  if (!entry) {
    const held = modules.map((module) => module.id).join(', ');
    throw new InputError(
      `The model has nothing for the module "${id}", only for ${held}. Set its "modelOf", or use another model.`,
    );
  }
  return {
    ...entry,
    id,
    objects: entry.objects.filter(({ name }) => objects?.includes(name) ?? true),
  };
}

/** Built once here, they are shared by every thread. */
export function indexesFor(model: Model, modules: readonly WiredModule[]): PreparedIndex[] {
  return modules
    .filter(({ learning }) => usesDefaultMatcher(learning) && !learning.plugin)
    .flatMap((module) =>
      prepareIndexes(knowledgeOf(model, module).objects, errorsOf(module.learning)),
    );
}

/** The indexes that a run's episodes search. Drawings and whole views have matchers of their own. */
export function episodeIndexes(config: Config, model: Model): PreparedIndex[] {
  const unused = config.task === 'pretrain' || config.omniglot !== null || config.frames?.checkView;
  return unused ? [] : indexesFor(model, wiringOf(config).modules);
}

const usesDefaultMatcher = ({ type, matcher }: Learning): boolean =>
  type === 'evidence' && matcher === 'default';

function buildMatcher(learning: Learning): MatcherFactory {
  if (learning.type === 'displacement') return buildDisplacementMatcher(learning);
  if (learning.type === 'feature') return buildFeatureMatcher(learning);
  if (learning.matcher === 'classic') return buildClassicMatcher(learning);
  const { world } = learning;
  const matcher = defaultMatcher({
    ...learning,
    errors: errorsOf(learning),
    cluttered: world === 'cluttered' || world === 'composite',
  });
  return world === 'changing'
    ? withChangeDetection(matcher)
    : world === 'composite'
      ? withParts(matcher)
      : matcher;
}

function errorsOf(learning: Learning): SensingErrors {
  return sensingErrors({ ...learning, features: present(learning.features) });
}

function modelBuilder({ model, grid, graph }: Learning, scale: number): ModelBuilder {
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
