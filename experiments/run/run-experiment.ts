import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../configs/schema.js';
import { wiringOf } from '../../configs/wiring.js';
import { InputError } from '../../frameworks/input/input-error.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import type { Logger } from '../../loggers/logger.js';
import type { EvalSummary, Timing, TrainSummary } from '../../loggers/results.js';
import { inSeries, runSchedule, scheduleFor, startingModel, type Schedule } from './evaluate.js';
import { loadModel } from '../io/files/model-files.js';
import { holds, RUN_FILES, type RunDestination } from './records/run-folder.js';
import { loadPlugins } from '../io/plugins/load-plugins.js';
import { episodePlugins } from '../../configs/assembly/plugins.js';
import { trainingSetOf, pretrain } from './pretrain.js';
import { gatherLogs, Journal } from './records/journal.js';
import { shardName, type Request, type Shard } from './records/manifest.js';
import {
  begunByOtherCode,
  findPlace,
  inputsOf,
  inRunFolder,
  type Place,
} from './records/open-run.js';
import {
  addReport,
  readSummary,
  timingIn,
  writeEvaluation,
  writePretraining,
} from './records/results.js';
import { openLoggers, withRunDefaults, type RunOptions } from './run-options.js';
import type { Checkpoint } from './jobs/jobs.js';

export interface ExperimentOptions extends RunOptions, RunDestination {
  /** Which to run, counted from 0. Default: all. */
  readonly episodes?: readonly number[];
  /** Which part of those to run, for `mergeRuns` to join with the others. */
  readonly shard?: Shard;
  readonly trace?: boolean;
  readonly record?: boolean;
  /** Told the folder once there is a run in it to resume. */
  readonly onStart?: (folder: string) => void;
}

export interface FinishedRun<Summary = EvalSummary | TrainSummary> {
  readonly folder: string;
  readonly summary: Summary;
}

/** Failures beyond these are only in the results, so that they do not bury the progress. */
const MAX_FAILURE_WARNINGS = 5;

/**
 * Runs an experiment of any task into a run folder, as `monty run` does. Each episode is on disk
 * as soon as it ends, and one that throws is recorded in the summary's `failures`.
 */
export async function runExperiment(
  config: Config,
  options: ExperimentOptions = {},
): Promise<FinishedRun> {
  const { episodes, shard = null, trace = false, record = false } = options;
  const chosen = episodes ? [...new Set(episodes)].sort((a, b) => a - b) : null;
  const request = { config, episodes: chosen, shard, trace, record };
  const place = findPlace(request, options);
  if (options.resume && place.out === undefined)
    options.progress?.warn('There is no run of this name to resume, so it starts afresh.');
  if (begunByOtherCode(place))
    options.progress?.warn(
      'Another version of monty-ts began this run. Its episodes are kept, and this one runs the rest.',
    );
  if (options.queue) await (await import('./queue/connection.js')).checkQueue(options.queue);
  const run = config.task === 'pretrain' ? runPretraining : runEvaluation;
  const finished = await run(request, place, options);
  await addReport(finished.folder, config);
  return finished;
}

async function runEvaluation(
  request: Request,
  place: Place,
  options: ExperimentOptions,
): Promise<FinishedRun> {
  const { config, shard } = request;
  const schedule = partOf(await scheduleFor(config, options), shard);
  const loggers = await openLoggers(config);
  const start = await startingModel(schedule, options);
  const found = inputsOf(request, schedule.plan.sources, start);
  // A model that the run learns for itself changes with the code, and stands for the one that it began with.
  const learnsOwn = !config.model && place.earlier?.config.model === null;
  const inputs =
    learnsOwn && begunByOtherCode(place) ? { ...found, model: place.earlier.inputs.model } : found;
  const manifest = { ...request, episode_count: schedule.episodes.length, inputs };
  return inRunFolder(place, manifest, async (folder) => {
    options.onStart?.(folder);
    const { model, timing } = await finishEpisodes(folder, schedule, start, loggers, options);
    const lacking = schedule.episodes.length - gatherLogs(folder, [folder]).size;
    if (lacking > 0) {
      const message = `${join(folder, RUN_FILES.journal)} has lost or garbled ${lacking} of its episodes.`;
      throw new Error(message, { cause: 'damage' });
    }
    const summary = writeEvaluation(folder, config, model, timing);
    removeCheckpoints(folder);
    for (const logger of loggers) await logger.finish?.(summary);
    return { folder, summary };
  });
}

/** Runs the episodes that the folder lacks. Returns what the modules then know. */
async function finishEpisodes(
  folder: string,
  schedule: Schedule,
  start: Model,
  loggers: readonly Logger[],
  options: ExperimentOptions,
): Promise<{ model: Model; timing: Timing }> {
  const { progress } = withRunDefaults(options);
  const earlier = timingIn(folder);
  const wanted = new Set(schedule.episodes.map(({ episode }) => episode));
  const dependent = inSeries(schedule.config);
  // A failure gets another try, unless later episodes have built on it.
  const journal = new Journal(
    folder,
    (entry) => wanted.has(entry.episode) && (dependent || 'answer' in entry),
  );
  const checkpoint = dependent ? seriesCheckpoint(folder, schedule, journal) : undefined;
  const episodes = schedule.episodes.filter(({ episode }) =>
    dependent ? episode > (checkpoint?.episode ?? -1) : !journal.finished.has(episode),
  );
  let [model, failures] = [checkpoint?.model ?? start, 0];
  if (episodes.length > 0) rmSync(join(folder, RUN_FILES.summary), { force: true });
  const running = runSchedule(
    { ...schedule, episodes },
    { ...options, model, archiving: true },
    (report) => {
      if (report.kind === 'model') model = report.model;
      if (report.kind === 'checkpoint') journal.saveCheckpoint(report);
      if (report.kind === 'episode' && journal.add(report, options.record ?? false))
        for (const logger of loggers) logger.episode?.(report.result.rows);
      if (report.kind !== 'failure' || !journal.add(report, false)) return;
      const { episode, object, message } = report.failure;
      if (failures++ < MAX_FAILURE_WARNINGS)
        progress.warn(`Episode ${episode} (${object}) failed: ${message}`);
      for (const logger of loggers) logger.failure?.(report.failure);
    },
  );
  const { cpu_seconds, wall_seconds } = await running.finally(() => journal.close());
  return {
    model,
    timing: {
      cpu_seconds: earlier.cpu_seconds + cpu_seconds,
      wall_seconds: earlier.wall_seconds + wall_seconds,
    },
  };
}

/** Where a series can carry on from. Without one it is run again, and known episodes are passed over. */
function seriesCheckpoint(
  folder: string,
  { config, episodes }: Schedule,
  journal: Journal,
): Checkpoint | undefined {
  const last = episodes.length - 1;
  if (journal.finished.size <= last) return journal.latestCheckpoint();
  if (config.task !== 'unsupervised') return { episode: last, model: { modules: [] } };
  return holds(folder, 'summary') && holds(folder, 'model')
    ? { episode: last, model: loadModel(join(folder, RUN_FILES.model)) }
    : journal.latestCheckpoint();
}

function partOf(schedule: Schedule, shard: Shard | null): Schedule {
  if (!shard) return schedule;
  const { index, count } = shard;
  const { config, episodes } = schedule;
  if (
    !Number.isInteger(index) ||
    !Number.isInteger(count) ||
    index < 0 ||
    index > count ||
    count < 1
  )
    throw new InputError(
      `There is no shard ${shardName(shard)}. Give a part and a count, as in 2/8.`,
    );
  if (inSeries(config) && count > 1)
    throw new InputError(
      `The episodes of ${config.name} build on each other, so they cannot be split. Leave out --shard.`,
    );
  if (count > episodes.length)
    throw new InputError(
      `--shard ${shardName(shard)} makes more shards than the ${episodes.length} episodes. Use fewer.`,
    );
  // Neighbours in the order of objects go together, so that a shard loads few meshes.
  const byObject = episodes.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  const part = (index + count - 1) % count;
  const edge = (at: number): number => Math.floor((at * episodes.length) / count);
  const own = byObject.slice(edge(part), edge(part + 1));
  return { ...schedule, episodes: own.sort((a, b) => a.episode - b.episode) };
}

async function runPretraining(
  request: Request,
  place: Place,
  options: ExperimentOptions,
): Promise<FinishedRun> {
  const { config, episodes, shard, trace } = request;
  if (episodes || shard || trace) {
    throw new InputError(
      `${config.name} is a pretraining, whose episodes build on each other. Leave out --episodes, --shard and --trace.`,
    );
  }
  await loadPlugins([...config.loggers, ...episodePlugins(config)]);
  const base = config.model ? loadModel(config.model) : undefined;
  const sources = wiringOf(config).modules.flatMap((module) =>
    module.modelOf ? [] : trainingSetOf(config, module),
  );
  const inputs = inputsOf(request, sources, base);
  return inRunFolder(place, { ...request, episode_count: null, inputs }, async (folder) => {
    options.onStart?.(folder);
    const finished = holds(folder, 'model') && (readSummary(folder) as TrainSummary | undefined);
    if (finished) return { folder, summary: finished };
    const checkpoints = join(folder, RUN_FILES.checkpoints);
    const summary = writePretraining(
      folder,
      config,
      await pretrain(config, { ...options, base, checkpoints }),
    );
    removeCheckpoints(folder);
    return { folder, summary };
  });
}

function removeCheckpoints(folder: string): void {
  rmSync(join(folder, RUN_FILES.checkpoints), { recursive: true, force: true });
}
