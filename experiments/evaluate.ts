import type { Config } from '../configs/schema.js';
import { wiringOf } from '../configs/wiring.js';
import { clamp, range } from '../frameworks/geometry/scalar.js';
import { InputError } from '../frameworks/input/input-error.js';
import type { Model } from '../frameworks/memory/model-file.js';
import type { Progress } from '../loggers/progress.js';
import type { Answer, EvalRow, EvalSummary } from '../loggers/results.js';
import type { TraceStep } from '../loggers/trace.js';
import { indexesFor } from './assembly/learning.js';
import { loadModel } from './files/model-files.js';
import type { ObjectSource } from './objects/object-source.js';
import { openLoggers, withRunDefaults, type RunOptions } from './run-options.js';
import type { Job } from './running/jobs.js';
import { runJobs } from './running/run-jobs.js';
import { planFor } from './scenarios/plans.js';
import type { EpisodeOrder, EpisodeResult, Keeping, Plan } from './scenarios/scenario.js';
import { summarize, summarizeUnsupervised } from './scoring/summarize.js';

export interface EvaluateOptions extends RunOptions, Keeping {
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

const MOST_EPISODES_IN_A_JOB = 50;
const MOST_EPISODES = 10_000_000;

/**
 * Shows each of the config's objects once an epoch, and scores what the system makes of them.
 * If the task is unsupervised, it also learns from each.
 */
export async function evaluate(config: Config, options: EvaluateOptions = {}): Promise<Evaluation> {
  const { workers, progress } = withRunDefaults(options);
  const unsupervised = config.task === 'unsupervised';
  const inSeries = unsupervised || !config.episodes.reset;
  const plan = await planFor(config);
  const { sources } = plan;
  const episodes = chooseEpisodes(plan, options.episodes, inSeries);
  const loggers = await openLoggers(config);
  let model = options.model ?? (await startingModel(config, plan, options));
  if (!unsupervised) warnOfStrangers(sources, model, progress);
  const { trace, record } = options;
  const setup = {
    config,
    sources,
    model,
    trace,
    record,
    indexes: indexesFor(model, wiringOf(config).modules),
  };
  const jobs: Job[] = inSeries ? [{ kind: 'series', episodes }] : planJobs(episodes, workers);
  const results: EpisodeResult[] = [];
  const timing = await runJobs(
    { workers, progress, label: 'Running episodes', total: episodes.length },
    setup,
    jobs,
    (report) => {
      if (report.kind === 'model') model = report.model;
      if (report.kind !== 'episode') return;
      results.push(report.result);
      for (const logger of loggers) logger.episode?.(report.result.rows);
    },
  );
  results.sort((a, b) => a.answer.episode - b.answer.episode);
  const answers = results.map(({ answer }) => answer);
  const learning = unsupervised ? summarizeUnsupervised(answers, model) : {};
  const summary = {
    name: config.name,
    seed: config.seed,
    ...learning,
    ...timing,
    ...summarize(answers),
  };
  for (const logger of loggers) await logger.finish?.(summary);
  return {
    ...{ summary, answers, model },
    rows: results.flatMap((result) => result.rows),
    trace: results.flatMap((result) => result.trace),
    recordings: new Map(
      record ? results.map(({ answer, recording }) => [answer.episode, recording]) : [],
    ),
  };
}

async function startingModel(config: Config, plan: Plan, options: RunOptions): Promise<Model> {
  if (config.model) return loadModel(config.model);
  return config.task === 'unsupervised'
    ? { modules: [{ id: 'LM_0', objects: [] }] }
    : plan.pretrainedModel(options);
}

function chooseEpisodes(
  plan: Plan,
  wanted: readonly number[] | undefined,
  inSeries: boolean,
): EpisodeOrder[] {
  const total = plan.episodeCount;
  if (total > MOST_EPISODES)
    throw new InputError(
      `${total} episodes are more than the ${MOST_EPISODES} that a run may have. Lower "episodes.epochs".`,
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
  if (inSeries && numbers.some((episode, at) => episode !== at)) {
    throw new InputError(
      `These episodes build on each other, so none can be left out. Use --episodes 0-${numbers[numbers.length - 1]} --trace.`,
    );
  }
  return numbers.map((episode) => plan.episode(episode));
}

function warnOfStrangers(
  sources: readonly ObjectSource[],
  { modules }: Model,
  progress: Progress,
): void {
  const known = new Set(
    modules.flatMap(({ objects }) => objects.flatMap(({ name, labels }) => labels ?? [name])),
  );
  const strangers = sources.map(({ name }) => name).filter((name) => !known.has(name));
  if (strangers.length === 0) return;
  const named =
    strangers.slice(0, 5).join(', ') +
    (strangers.length > 5 ? ` or ${strangers.length - 5} more` : '');
  progress.warn(`The model has not learned ${named}; the best answer there is "no_match".`);
}

/** A job keeps to one object, so that its mesh is loaded once, but leaves work for every worker. */
function planJobs(episodes: readonly EpisodeOrder[], workers: number): Job[] {
  const size = clamp(Math.ceil(episodes.length / (2 * workers)), 1, MOST_EPISODES_IN_A_JOB);
  return [...new Set(episodes.map(({ name }) => name))].flatMap((name) => {
    const own = episodes.filter((episode) => episode.name === name);
    return range(Math.ceil(own.length / size)).map((job): Job => ({
      kind: 'evaluate',
      episodes: own.slice(job * size, (job + 1) * size),
    }));
  });
}
