import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { classicLayer } from '../../configs/classic.js';
import { mergeLayers, type Layer } from '../../configs/layers.js';
import { preset } from '../../configs/presets.js';
import { resolveConfig } from '../../configs/resolve.js';
import type { Config } from '../../configs/schema.js';
import { range } from '../../frameworks/geometry/scalar.js';
import type { Answer, EvalSummary } from '../../loggers/results.js';
import { saveModel } from '../io/files/model-files.js';
import { pretrainedModel } from '../run/pretrain.js';
import type { BenchContext } from './part.js';

/** One run of an experiment, in a process of its own, so that its time and memory are its own. */
export interface Trial {
  readonly config: Config;
  readonly workers: number;
  readonly episodes?: readonly number[];
}

export interface TrialResult {
  readonly summary: EvalSummary;
  readonly answers: readonly Answer[];
  readonly peakMegabytes: number;
  /** By the clock: reading the model file, and then indexing it. */
  readonly loadSeconds: number;
  readonly indexSeconds: number;
}

/** A preset on the benchmark's data. `classic` is as `--matcher classic`, and `changes` as `--set`. */
export function benchConfig(
  name: string,
  { data }: BenchContext,
  changes: Layer = {},
  classic: boolean = false,
): Config {
  const plain = resolveConfig(preset(name), name);
  const paths = plain.objects.dataset === 'ycb' ? [join(data, 'ycb')] : [];
  const layers = [plain, { objects: { paths } }, classic ? classicLayer(plain) : {}, changes];
  return resolveConfig(mergeLayers(...layers), name);
}

let modelFiles = 0;

/** Pretrains first, so that no trial's figures include it. */
export async function withModel(config: Config, context: BenchContext): Promise<Config> {
  if (config.model || config.task === 'unsupervised') return config;
  const model = join(context.scratch, `${modelFiles++}.monty`);
  saveModel(model, await pretrainedModel(config, context));
  return { ...config, model };
}

export function runTrial(trial: Trial): Promise<TrialResult> {
  return new Promise((resolve, reject) => {
    const child = fork(new URL('./trial-process.js', import.meta.url));
    let result: TrialResult | undefined;
    child.on('message', (message: TrialResult) => (result = message));
    child.on('close', (code) =>
      result ? resolve(result) : reject(new Error(`${trial.config.name} ended with code ${code}.`)),
    );
    child.send(trial);
  });
}

/** For timing: alone on the machine, three times. */
export async function threeRuns(trial: Trial): Promise<TrialResult[]> {
  return [await runTrial(trial), await runTrial(trial), await runTrial(trial)];
}

/** Each config with each seed, on one thread a trial and one trial a core. By config, then seed. */
export async function overSeeds(
  configs: readonly Config[],
  context: BenchContext,
): Promise<TrialResult[][]> {
  const ready: Config[] = [];
  for (const config of configs) ready.push(await withModel(config, context));
  const waiting = ready.flatMap((config, row) =>
    context.seeds.map((seed, column) => ({ config: { ...config, seed }, row, column })),
  );
  const task = context.progress.start('Running experiments', waiting.length);
  const results = configs.map((): TrialResult[] => []);
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      results[next.row][next.column] = await runTrial({ config: next.config, workers: 1 });
      task.advance();
    }
  };
  await Promise.all(range(availableParallelism()).map(work));
  task.finish();
  return results;
}
