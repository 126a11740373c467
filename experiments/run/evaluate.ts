import type { Config } from '../../configs/schema.js';
import { clamp, range } from '../../frameworks/geometry/scalar.js';
import { InputError } from '../../frameworks/input/input-error.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import type { Progress } from '../../loggers/progress.js';
import type { Answer, EvalRow, EvalSummary, Timing } from '../../loggers/results.js';
import type { TraceStep } from '../../loggers/trace.js';
import { episodeIndexes } from '../../configs/assembly/learning.js';
import { missingMethodsOfPlugins } from '../../configs/assembly/missing-methods.js';
import { doubtsAbout } from '../../configs/doubts.js';
import { warnOnConsole } from '../../configs/library/options.js';
import { wiringOf } from '../../configs/wiring.js';
import { loadModel } from '../io/files/model-files.js';
import type { ObjectSource } from '../io/meshes/object-source.js';
import { pretrainedModel } from './pretrain.js';
import {
  openLoggers,
  withRunDefaults,
  type RunOptions,
  type SettledOptions,
} from './run-options.js';
import type { Job, Report, Setup } from './jobs/jobs.js';
import { runJobs } from './jobs/run-jobs.js';
import { planFor } from '../scenarios/plans.js';
import type { EpisodeSpec, EpisodeResult, OutputOptions, Plan } from '../scenarios/scenario.js';
import { summarize, summarizeUnsupervised } from '../scenarios/scoring/summarize.js';

export interface EvaluateOptions extends RunOptions, Pick<OutputOptions, 'trace' | 'record'> {
  /** Default: the config's model file; else a pretrained model, or none if the task is unsupervised. */
  readonly model?: Model;
  /** Which to run, counted from 0. Default: all. */
  readonly episodes?: readonly number[];
}

export interface Evaluation {
  readonly summary: EvalSummary;
  /** One for each episode. */
  readonly answers: readonly Answer[];
  /** One for each module in each episode. */
  readonly rows: readonly EvalRow[];
  readonly trace: readonly TraceStep[];
  /** Each episode's actions, by its number. */
  readonly recordings: ReadonlyMap<number, string>;
  /** What the modules know at the end. */
  readonly model: Model;
}

/** The episodes that are to be run, and the world that they are in. */
export interface Schedule {
  readonly config: Config;
  readonly plan: Plan;
  readonly episodes: readonly EpisodeSpec[];
}

const MAX_EPISODES_IN_A_JOB = 50;
/** How many workers a queue has is not known, so its jobs are sized for this many. */
const QUEUE_WORKERS = 200;
/** Fewer would have each of a queue's workers load every mesh. */
const MIN_EPISODES_IN_A_QUEUED_JOB = 5;
const MAX_EPISODES = 10_000_000;

/** Whether each episode starts from what the last one left. */
export const inSeries = (config: Config): boolean =>
  config.task === 'unsupervised' || !config.episodes.reset;

/**
 * Shows each of the config's objects once an epoch, and scores what the system makes of them.
 * If the task is unsupervised, it also learns from each. Nothing is written, and an episode that
 * throws ends it: `runExperiment` keeps a run in a folder.
 */
export async function evaluate(config: Config, options: EvaluateOptions = {}): Promise<Evaluation> {
  const schedule = await scheduleFor(config, options);
  const loggers = await openLoggers(config);
  let model = await startingModel(schedule, options);
  const results: EpisodeResult[] = [];
  const timing = await runSchedule(schedule, { ...options, model }, (report) => {
    if (report.kind === 'model') model = report.model;
    if (report.kind !== 'episode') return;
    results.push(report.result);
    for (const logger of loggers) logger.episode?.(report.result.rows);
  });
  results.sort((a, b) => a.answer.episode - b.answer.episode);
  const answers = results.map(({ answer }) => answer);
  const summary = summaryOf(config, answers, model, timing);
  for (const logger of loggers) await logger.finish?.(summary);
  return {
    ...{ summary, answers, model },
    rows: results.flatMap((result) => result.rows),
    trace: results.flatMap((result) => result.trace),
    recordings: new Map(
      options.record ? results.map(({ answer, recording }) => [answer.episode, recording]) : [],
    ),
  };
}

export async function scheduleFor(
  config: Config,
  { episodes, progress }: Pick<EvaluateOptions, 'episodes' | 'progress'>,
): Promise<Schedule> {
  const plan = await planFor(config, progress);
  return { config, plan, episodes: chooseEpisodes(plan, episodes, inSeries(config)) };
}

export async function runSchedule(
  { config, plan, episodes }: Schedule,
  options: RunOptions & Pick<Setup, 'model' | 'trace' | 'record' | 'archiving'>,
  take: (report: Report) => void,
): Promise<Timing> {
  if (episodes.length === 0) return { cpu_seconds: 0, wall_seconds: 0 };
  const settled = withRunDefaults(options);
  const { model, trace, record, archiving } = options;
  const doubts = doubtsAbout(wiringOf(config).modules);
  for (const message of [...doubts, ...missingMethodsOfPlugins(config, model)])
    if (options.progress) options.progress.warn(message);
    else warnOnConsole(message);
  const indexes = episodeIndexes(config, model);
  const setup = { config, sources: plan.sources, model, indexes, trace, record, archiving };
  if (settled.queue && inSeries(config))
    settled.progress.warn('These episodes build on each other, so they run on this machine.');
  const jobs: Job[] = inSeries(config)
    ? [{ kind: 'series', episodes }]
    : planJobs(episodes, settled);
  const supervision = { ...settled, label: 'Running episodes', total: episodes.length };
  return runJobs(supervision, setup, jobs, take);
}

/** @param model what the modules know at the end */
export function summaryOf(
  config: Config,
  answers: readonly Answer[],
  model: Model,
  timing: Timing,
): EvalSummary {
  const learning = config.task === 'unsupervised' ? summarizeUnsupervised(answers, model) : {};
  return { name: config.name, seed: config.seed, ...learning, ...timing, ...summarize(answers) };
}

export async function startingModel(
  { config, plan }: Schedule,
  options: EvaluateOptions,
): Promise<Model> {
  const given = options.model ?? (config.model ? loadModel(config.model) : undefined);
  if (config.task === 'unsupervised') return given ?? { modules: [{ id: 'LM_0', objects: [] }] };
  const settled = withRunDefaults(options);
  const model = given ?? (await plan.defaultModel((each) => pretrainedModel(each, settled)));
  warnOfUnlearned(plan.sources, model, settled.progress);
  return model;
}

function chooseEpisodes(
  plan: Plan,
  wanted: readonly number[] | undefined,
  dependent: boolean,
): EpisodeSpec[] {
  const total = plan.episodeCount;
  if (total > MAX_EPISODES)
    throw new InputError(
      `${total} episodes are more than the ${MAX_EPISODES} that a run may have. Lower "episodes.epochs".`,
    );
  const numbers = wanted ? [...new Set(wanted)].sort((a, b) => a - b) : range(total);
  const wrong = numbers.find(
    (episode) => !Number.isInteger(episode) || episode < 0 || episode >= total,
  );
  if (wrong !== undefined || numbers.length === 0) {
    throw new InputError(
      `There is no episode ${wrong ?? 'to run'}. This experiment has episodes 0 to ${total - 1}.`,
    );
  }
  if (dependent && numbers.some((episode, at) => episode !== at)) {
    throw new InputError(
      `These episodes build on each other, so none can be left out. Use --episodes 0-${numbers[numbers.length - 1]} --trace.`,
    );
  }
  return numbers.map((episode) => plan.episode(episode));
}

function warnOfUnlearned(
  sources: readonly ObjectSource[],
  { modules }: Model,
  progress: Progress,
): void {
  const known = new Set(
    modules.flatMap(({ objects }) => objects.flatMap(({ name, labels }) => labels ?? [name])),
  );
  const unlearned = sources.map(({ name }) => name).filter((name) => !known.has(name));
  if (unlearned.length === 0) return;
  const named =
    unlearned.slice(0, 5).join(', ') +
    (unlearned.length > 5 ? ` or ${unlearned.length - 5} more` : '');
  progress.warn(`The model has not learned ${named}; the best answer there is "no_match".`);
}

/** A job keeps to one object, so that its mesh is loaded once, but leaves work for every worker. */
function planJobs(episodes: readonly EpisodeSpec[], { workers, queue }: SettledOptions): Job[] {
  const size = clamp(
    Math.ceil(episodes.length / (2 * (queue ? QUEUE_WORKERS : workers))),
    queue ? MIN_EPISODES_IN_A_QUEUED_JOB : 1,
    MAX_EPISODES_IN_A_JOB,
  );
  return [...new Set(episodes.map(({ name }) => name))].flatMap((name) => {
    const own = episodes.filter((episode) => episode.name === name);
    return range(Math.ceil(own.length / size)).map((job): Job => ({
      kind: 'evaluate',
      episodes: own.slice(job * size, (job + 1) * size),
    }));
  });
}
