import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Config } from '../../configs/schema.js';
import { inFeedingOrder, wiringOf, type WiredModule } from '../../configs/wiring.js';
import { range } from '../../frameworks/geometry/scalar.js';
import type { LearnedObject } from '../../frameworks/memory/graph-memory.js';
import { encodeModel, type LearnedModule, type Model } from '../../frameworks/memory/model-file.js';
import type { TrainRow, TrainSummary } from '../../loggers/results.js';
import { indexesFor } from '../../configs/assembly/learning.js';
import { asStored, ModelCache, ModelStore } from './model-cache.js';
import { listObjects, withObjects } from '../../frameworks/memory/model-edits.js';
import { objectSet } from '../io/meshes/object-set.js';
import { fingerprintObject } from '../io/meshes/load-object.js';
import type { ObjectSource } from '../io/meshes/object-source.js';
import { episodePlugins } from '../../configs/assembly/plugins.js';
import {
  openLoggers,
  withRunDefaults,
  type RunOptions,
  type SettledOptions,
} from './run-options.js';
import type { Job, Report, Setup } from './jobs/jobs.js';
import { trainingRigFor, type TrainingResult } from '../scenarios/objects/learn-object.js';
import { runJobs } from './jobs/run-jobs.js';

export interface Pretraining {
  readonly model: Model;
  readonly rows: readonly TrainRow[];
  readonly summary: TrainSummary;
}

export interface PretrainOptions extends RunOptions {
  /** The objects are added to this, in place of any that have their names. */
  readonly base?: Model;
  /**
   * A folder in which each object is kept as soon as it is learned. An object that is there
   * already, from the same mesh and settings, is not learned again. The caller removes it.
   */
  readonly checkpoints?: string;
}

/** Learns the config's objects. */
export async function pretrain(
  config: Config,
  options: PretrainOptions = {},
): Promise<Pretraining> {
  const loggers = await openLoggers(config);
  const store = options.checkpoints === undefined ? undefined : new ModelStore(options.checkpoints);
  const trainer = new Trainer(config, withRunDefaults(options), store);
  const learned = await trainer.trainAll();
  const { rows, timing } = trainer;
  const summary = {
    name: config.name,
    episodes: rows.length,
    objects: listObjects(learned),
    ...timing,
  };
  for (const logger of loggers) {
    for (const row of rows) logger.episode?.([row]);
    await logger.finish?.(summary);
  }
  return { rows, summary, model: options.base ? withObjects(options.base, learned) : learned };
}

/** The same model as {@link pretrain} gives, learning only what the cache lacks. */
export function pretrainedModel(config: Config, options: RunOptions = {}): Promise<Model> {
  const settled = withRunDefaults(options);
  return new Trainer(config, settled, new ModelCache(settled.progress)).trainAll();
}

/** The objects that a module is trained on. */
export function trainingSetOf(
  { objects, pretraining }: Config,
  module: WiredModule,
): ObjectSource[] {
  const names = module.objects ?? pretraining.names ?? objects.names;
  return objectSet(objects, names && [...new Set(names)]);
}

/** A training result is stored as a module of one object, whose state is the rows. */
const resultIn = ({ objects, state }: LearnedModule): TrainingResult => ({
  object: objects[0],
  rows: state as TrainingResult['rows'],
});

/** Trains one module after another, each once those that feed it have learned. */
class Trainer {
  readonly rows: TrainRow[] = [];
  readonly timing: { cpu_seconds: number; wall_seconds: number } = {
    cpu_seconds: 0,
    wall_seconds: 0,
  };
  private readonly config: Config;
  private readonly options: SettledOptions;
  private readonly cache: ModelStore | undefined;
  private readonly trained: LearnedModule[] = [];

  constructor(config: Config, options: SettledOptions, cache: ModelStore | undefined) {
    // Whatever the experiment goes on to do, this part of it is supervised.
    this.config = { ...config, task: 'pretrain', drivingGoal: null };
    this.options = options;
    this.cache = cache;
  }

  async trainAll(): Promise<Model> {
    const wiring = wiringOf(this.config);
    const owners = inFeedingOrder(wiring).map(
      (module) => wiring.modules.find(({ id }) => id === module.modelOf) ?? module,
    );
    for (const module of new Set(owners)) {
      const sources = trainingSetOf(this.config, module);
      const settings = this.settingsOf(module);
      const keys = sources.map((source) =>
        this.cache ? settings + fingerprintObject(source) + source.name : '',
      );
      const learned = { id: module.id, objects: await this.trainObjects(module, sources, keys) };
      this.trained.push(
        module.learning.sdr ? await this.trainCodes(module, learned, sources, keys) : learned,
      );
    }
    return { modules: this.trained };
  }

  private async trainObjects(
    { id }: WiredModule,
    sources: readonly ObjectSource[],
    keys: readonly string[],
  ): Promise<LearnedObject[]> {
    const results = keys.map((key) => this.recall(key));
    const jobs = sources.flatMap(({ name }, at): Job[] =>
      results[at] ? [] : [{ kind: 'learn', moduleId: id, name }],
    );
    const model = { modules: this.trained };
    const indexes =
      jobs.length > 0 ? indexesFor(model, trainingRigFor(this.config, id).sources) : [];
    const setup = { config: this.config, sources, model, indexes };
    await this.run('Learning objects', jobs.length, setup, jobs, (report) => {
      if (report.kind !== 'trained') return;
      const { object, rows } = report.result;
      const at = sources.findIndex(({ name }) => name === object.name);
      const entry = { id, objects: [object], state: rows };
      this.cache?.set(keys[at], entry);
      results[at] = resultIn(asStored({ modules: [entry] }).modules[0]);
    });
    const first = this.rows.length;
    results.forEach((result, at) => {
      for (const row of result?.rows ?? [])
        this.rows.push({ episode: first + row.epoch * sources.length + at, ...row });
    });
    this.rows.sort((a, b) => a.episode - b.episode);
    return results.flatMap((result) => result?.object ?? []);
  }

  /** Its time counts as the clock told it then. */
  private recall(key: string): TrainingResult | undefined {
    const entry = this.cache?.get(key);
    const result = entry && resultIn(entry);
    for (const { time } of result?.rows ?? []) {
      this.timing.cpu_seconds += time;
      this.timing.wall_seconds += time;
    }
    return result;
  }

  /** A module learns how alike its objects are by trying to recognise each of them. */
  private async trainCodes(
    module: WiredModule,
    learned: LearnedModule,
    sources: readonly ObjectSource[],
    keys: readonly string[],
  ): Promise<LearnedModule> {
    const key = JSON.stringify([module.learning, keys]);
    let state = this.cache?.get(key)?.state;
    if (state !== undefined) return { ...learned, state };
    const { agent, sources: lower } = trainingRigFor(this.config, module.id);
    const config: Config = {
      ...this.config,
      seed: this.config.pretraining.seed,
      episodes: {
        ...this.config.episodes,
        rotations: 'random',
        distractors: 0,
        reset: true,
        minLmsMatch: 1,
      },
      agents: [
        {
          id: agent.id,
          ...agent.agent,
          policy: { ...agent.policy },
          sensors: agent.sensors.map(({ sensor, ...own }) => ({ ...own, ...sensor })),
        },
      ],
      modules: [...lower, module].map(({ id, inputs, objects, modelOf, learning }) => ({
        ...{ id, inputs: [...inputs], objects: objects && [...objects], modelOf, votesFrom: [] },
        ...learning,
      })),
    };
    const episodes = range((module.learning.sdr?.epochs ?? 0) * sources.length).map((episode) => ({
      episode,
      epoch: Math.floor(episode / sources.length),
      name: sources[episode % sources.length].name,
    }));
    const setup = { config, sources, model: { modules: [...this.trained, learned] }, indexes: [] };
    await this.run(
      'Comparing objects',
      episodes.length,
      setup,
      [{ kind: 'series', episodes }],
      (report) => {
        if (report.kind === 'model') state = report.model.modules.at(-1)?.state;
      },
    );
    this.cache?.set(key, { id: module.id, objects: [], state });
    return { ...learned, state };
  }

  private async run(
    label: string,
    total: number,
    setup: Setup,
    jobs: readonly Job[],
    take: (report: Report) => void,
  ): Promise<void> {
    const timing = await runJobs({ ...this.options, label, total }, setup, jobs, take);
    this.timing.cpu_seconds += timing.cpu_seconds;
    this.timing.wall_seconds += timing.wall_seconds;
  }

  /** Everything but the object and our own code that shapes what a module learns. */
  private settingsOf({ id, inputs, learning }: WiredModule): string {
    const { agent, sources } = trainingRigFor(this.config, id);
    const { model, grid, graph, plugin } = learning;
    const { pretraining, environment } = this.config;
    const settings = [
      id,
      inputs,
      agent,
      sources,
      model,
      grid,
      graph,
      plugin,
      environment,
      { ...pretraining, names: null },
    ];
    const hash = createHash('sha256').update(JSON.stringify(settings));
    if (sources.length > 0) hash.update(encodeModel({ modules: this.trained }));
    for (const { path } of episodePlugins(this.config)) hash.update(readFileSync(path));
    return hash.digest('hex');
  }
}
