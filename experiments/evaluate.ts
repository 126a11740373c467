import type { Config } from '../configs/schema.js';
import { clamp, range } from '../frameworks/geometry/scalar.js';
import { InputError } from '../frameworks/input/input-error.js';
import { indexObjects, type IndexCache } from '../frameworks/learning/evidence/surface-indexes.js';
import type { Model } from '../frameworks/memory/model-file.js';
import type { Progress } from '../loggers/progress.js';
import type { EvalRow, EvalSummary } from '../loggers/results.js';
import type { TraceStep } from '../loggers/trace.js';
import { sensingErrors } from './assembly/learning.js';
import { loadModel } from './files/model-files.js';
import { listObjects } from './model-edits.js';
import { objectSet } from './object-set.js';
import type { ObjectSource } from './objects/object-source.js';
import { pretrainedModel } from './pretrain.js';
import { withRunDefaults, type RunOptions } from './run-options.js';
import type { EpisodeResult } from './running/evaluate-episode.js';
import type { Job } from './running/jobs.js';
import { runJobs } from './running/run-jobs.js';
import { summarize, summarizeByObject } from './scoring/summarize.js';

export interface EvaluateOptions extends RunOptions {
  /** Default: the config's model file, or else a pretrained model. */
  readonly model?: Model;
  /** Which to run, counted from 0. Default: all. */
  readonly episodes?: readonly number[];
  /** Whether to record every step. */
  readonly trace?: boolean;
}

export interface Evaluation {
  readonly rows: readonly EvalRow[];
  readonly trace: readonly TraceStep[];
  readonly summary: EvalSummary;
}

const MOST_EPISODES_IN_A_JOB = 50;

/** Shows each of the config's objects once an epoch, and scores what the system makes of them. */
export async function evaluate(config: Config, options: EvaluateOptions = {}): Promise<Evaluation> {
  const { workers, progress } = withRunDefaults(options);
  const sources = objectSet(config.objects, config.objects.names);
  const episodes = chooseEpisodes(sources.length * config.episodes.epochs, options.episodes);
  const model =
    options.model ??
    (config.model ? loadModel(config.model) : await pretrainedModel(config, options));
  warnOfStrangers(sources, model, progress);
  const indexes: IndexCache = new Map();
  indexObjects(model.modules[0].objects, sensingErrors(config.learning), indexes);
  const results: EpisodeResult[] = [];
  const task = progress.start('Running episodes', episodes.length);
  const setup = { config, model, indexes, traced: options.trace };
  const timing = await runJobs(setup, planJobs(sources, episodes, workers), workers, (report) => {
    if (report.kind === 'warning') progress.warn(report.message);
    if (report.kind !== 'episode') return;
    results.push(report.result);
    task.advance();
  }).finally(() => task.finish());
  results.sort((a, b) => a.rows[0].episode - b.rows[0].episode);
  const rows = results.flatMap((result) => result.rows);
  return {
    rows,
    trace: results.flatMap((result) => result.trace),
    summary: {
      name: config.name,
      seed: config.seed,
      ...summarize(rows),
      ...timing,
      by_object: summarizeByObject(rows),
    },
  };
}

function chooseEpisodes(total: number, wanted: readonly number[] | undefined): number[] {
  if (!wanted) return range(total);
  const wrong = wanted.find(
    (episode) => !Number.isInteger(episode) || episode < 0 || episode >= total,
  );
  if (wrong === undefined && wanted.length > 0) return [...new Set(wanted)];
  throw new InputError(
    `There is no episode ${wrong ?? 'to run'}. This experiment has episodes 0 to ${total - 1}.`,
  );
}

function warnOfStrangers(sources: readonly ObjectSource[], model: Model, progress: Progress): void {
  const known = new Set(listObjects(model).map(({ name }) => name));
  const strangers = sources.map(({ name }) => name).filter((name) => !known.has(name));
  if (strangers.length === 0) return;
  const named =
    strangers.slice(0, 5).join(', ') +
    (strangers.length > 5 ? ` or ${strangers.length - 5} more` : '');
  progress.warn(`The model has not learned ${named}; the best answer there is "no_match".`);
}

/** A job keeps to one object, so that its mesh is loaded once, but leaves work for every worker. */
function planJobs(
  sources: readonly ObjectSource[],
  episodes: readonly number[],
  workers: number,
): Job[] {
  const size = clamp(Math.ceil(episodes.length / (2 * workers)), 1, MOST_EPISODES_IN_A_JOB);
  return sources.flatMap((source, place) => {
    const own = episodes
      .filter((episode) => episode % sources.length === place)
      .map((episode) => ({ episode, epoch: Math.floor(episode / sources.length) }));
    return range(Math.ceil(own.length / size)).map((job): Job => ({
      kind: 'evaluate',
      source,
      episodes: own.slice(job * size, (job + 1) * size),
    }));
  });
}
