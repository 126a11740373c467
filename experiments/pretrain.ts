import type { Config } from '../configs/schema.js';
import { messageOf } from '../frameworks/input/input-error.js';
import type { LearnedObject } from '../frameworks/memory/graph-memory.js';
import type { Model } from '../frameworks/memory/model-file.js';
import type { TrainRow, TrainSummary } from '../loggers/results.js';
import { LEARNER_ID } from './assembly/learning.js';
import { ModelCache } from './files/model-cache.js';
import { listObjects, withObjects } from './model-edits.js';
import { objectSet } from './object-set.js';
import { fingerprintObject } from './objects/load-object.js';
import type { ObjectSource } from './objects/object-source.js';
import { withRunDefaults, type RunOptions } from './run-options.js';
import { pretrainingBody, type Lesson } from './running/learn-object.js';
import { runJobs } from './running/run-jobs.js';

export interface Pretraining {
  readonly model: Model;
  readonly rows: readonly TrainRow[];
  readonly summary: TrainSummary;
}

const modelOf = (objects: readonly LearnedObject[]): Model => ({
  modules: [{ id: LEARNER_ID, objects }],
});

function objectsToLearn({ objects, pretraining }: Config): ObjectSource[] {
  const names = pretraining.names ?? objects.names;
  return objectSet(objects, names && [...new Set(names)]);
}

/** Learns the config's objects. They are added to `base`, in place of any that have their names. */
export async function pretrain(
  config: Config,
  options: RunOptions & { readonly base?: Model } = {},
): Promise<Pretraining> {
  const sources = objectsToLearn(config);
  const lessons = new Map<string, Lesson>();
  const timing = await teach(config, sources, options, (lesson) =>
    lessons.set(lesson.object.name, lesson),
  );
  const inOrder = sources.flatMap(({ name }) => lessons.get(name) ?? []);
  const rows = inOrder
    .flatMap((lesson, place) =>
      lesson.rows.map((row) => ({ episode: row.epoch * sources.length + place, ...row })),
    )
    .sort((a, b) => a.episode - b.episode);
  const learned = modelOf(inOrder.map(({ object }) => object));
  return {
    rows,
    model: options.base ? withObjects(options.base, learned) : learned,
    summary: { name: config.name, episodes: rows.length, objects: listObjects(learned), ...timing },
  };
}

/** The same model as {@link pretrain} gives, learning only the objects that the cache lacks. */
export async function pretrainedModel(config: Config, options: RunOptions = {}): Promise<Model> {
  const { model, grid, graph } = config.learning;
  const cache = new ModelCache([
    pretrainingBody(config),
    { ...config.pretraining, names: null },
    model,
    grid,
    graph,
  ]);
  const sources = objectsToLearn(config);
  const identities = new Map(
    sources.map((source) => [source.name, fingerprintObject(source) + source.name]),
  );
  const known = new Map(
    [...identities].map(([name, identity]) => [name, cache.get(identity)?.modules[0].objects[0]]),
  );
  let cacheWorks = true;
  const missing = sources.filter(({ name }) => !known.get(name));
  await teach(config, missing, options, ({ object }) => {
    known.set(object.name, object);
    try {
      if (cacheWorks) cache.set(identities.get(object.name) ?? '', modelOf([object]));
    } catch (error) {
      cacheWorks = false;
      options.progress?.warn(
        `The model is not being cached; set MONTY_CACHE to another folder. ${messageOf(error)}`,
      );
    }
  });
  return modelOf([...known.values()].flatMap((object) => object ?? []));
}

async function teach(
  config: Config,
  sources: readonly ObjectSource[],
  options: RunOptions,
  take: (lesson: Lesson) => void,
): ReturnType<typeof runJobs> {
  const { workers, progress } = withRunDefaults(options);
  const task = sources.length > 0 ? progress.start('Learning objects', sources.length) : undefined;
  const jobs = sources.map((source) => ({ kind: 'learn' as const, source }));
  return runJobs({ config }, jobs, workers, (report) => {
    if (report.kind === 'warning') progress.warn(report.message);
    if (report.kind !== 'lesson') return;
    take(report.lesson);
    task?.advance();
  }).finally(() => task?.finish());
}
