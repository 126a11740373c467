import type { AttendedFrame } from '../../../frameworks/sensors/frame/attend.js';
import type { Pixel } from '../../../frameworks/sensors/frame/frame.js';
import { runEpisode } from '../../../frameworks/monty/run-episode.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { GraphLM } from '../../../frameworks/learning/graph-lm.js';
import {
  ViewMatcher,
  type ViewMatcherOptions,
} from '../../../frameworks/learning/view/view-matcher.js';
import { GraphMemory } from '../../../frameworks/memory/graph-memory.js';
import { GridObjectModel } from '../../../frameworks/memory/grid-object-model.js';
import type { LearnedModule } from '../../../frameworks/memory/model-file.js';
import { Monty } from '../../../frameworks/monty/monty.js';
import type { LearnerNode } from '../../../frameworks/monty/parts.js';
import { buildLearner } from '../../../configs/assembly/learning.js';
import { buildFrameStage, type FrameStage, type FrameSystem } from './frame-stage.js';

export interface Matching {
  readonly episode: number;
  readonly random: Random;
  /** In place of the view matcher's own way of scoring. */
  readonly scoring?: Partial<ViewMatcherOptions>;
}

export function checksView({ settings, module: { learning } }: FrameSystem): boolean {
  return (
    settings.checkView &&
    learning.type === 'evidence' &&
    learning.matcher === 'default' &&
    !learning.plugin
  );
}

export function matchingStage(
  system: FrameSystem,
  learned: LearnedModule,
  attended: AttendedFrame,
  { episode, random, scoring }: Matching,
): FrameStage {
  const { config, settings } = system;
  const readings = Math.min(settings.readings, config.episodes.maxMatchingSteps);
  const looksAround = checksView(system);
  const learner = looksAround
    ? viewLearner(system, learned, {
        readings,
        leastScore: settings.leastScore,
        ...scoring,
      })
    : buildLearner(config, system.module, learned);
  return buildFrameStage(
    system,
    attended,
    learner,
    { looks: readings, looksAround, episode },
    random,
  );
}

/** Runs one episode. Returns the system as it ends, and where its patch went. */
export async function matchFrame(
  system: FrameSystem,
  learned: LearnedModule,
  attended: AttendedFrame,
  scoring?: Matching['scoring'],
): Promise<{ monty: Monty; path: readonly Pixel[] }> {
  const { seed, episodes } = system.config;
  const random = new Random(seed, 'frame');
  const { environment, loader, parts } = matchingStage(system, learned, attended, {
    episode: 0,
    random,
    scoring,
  });
  const monty = new Monty(parts, {
    limits: { ...episodes, maxExploratorySteps: 0 },
    random: random.fork('mind'),
  });
  await runEpisode(monty, loader, {
    random: random.fork('world'),
    maxTotalSteps: episodes.maxTotalSteps,
  });
  return { monty, path: environment.path };
}

function viewLearner(
  { module }: FrameSystem,
  learned: LearnedModule,
  options: ViewMatcherOptions,
): LearnerNode {
  const memory = new GraphMemory(
    (nodes) => new GridObjectModel(module.learning.grid, nodes),
    learned.objects,
  );
  return {
    inputs: module.inputs,
    module: new GraphLM({
      id: module.id,
      memory,
      matcher: (objects) => new ViewMatcher(objects, options),
    }),
  };
}
