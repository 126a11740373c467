import { resolve } from 'node:path';
import { mergeLayers } from '../../configs/layers.js';
import { noise } from '../../configs/traits.js';
import type { Config } from '../../configs/schema.js';
import { wiringOf } from '../../configs/wiring.js';
import { printable } from '../../frameworks/input/text.js';
import { InputError } from '../../frameworks/input/input-error.js';
import { encodeModel } from '../../frameworks/memory/model-file.js';
import { toCsv } from '../../loggers/csv.js';
import { sdrLog } from '../../loggers/sdr-log.js';
import { evaluationTable, objectTable } from '../../loggers/tables.js';
import { traceTable } from '../../loggers/trace.js';
import { evaluate } from '../evaluate.js';
import { loadLayer } from '../files/config-files.js';
import { loadModel } from '../files/model-files.js';
import { checkDestination, writeRun } from '../files/run-folder.js';
import { pretrain } from '../pretrain.js';
import { configure, runOptions } from './configure.js';
import { configText } from './describe.js';
import type { Flags } from './flags.js';
import { print, toJson } from './print.js';

/** Metres. Without noise, readings stray only as far as the models are coarse. */
const CLEAN_LOCATION_ERROR = 0.0003;

const WHAT_NEXT = `Try next (in a clone, "monty" is "npx monty"):
  monty run demo --episodes 0               follow one episode, step by step
  monty run demo --set agent.type=distant   look at the objects instead of touching them
  monty learn my-meshes --out my.monty      learn a folder of your own OBJ files
  monty eval my-meshes --model my.monty     and recognise them
  monty list                                see the benchmark experiments`;

export async function run(presetOrFile: string, flags: Flags): Promise<void> {
  const config = configure(await loadLayer(presetOrFile), presetOrFile, flags);
  checkDestination(flags);
  if (config.task === 'pretrain') await runPretraining(config, flags);
  else
    await runEvaluation(config, flags, presetOrFile === 'demo' && !flags.episodes ? WHAT_NEXT : '');
}

export async function evaluateMeshes(paths: readonly string[], flags: Flags): Promise<void> {
  const layer = mergeLayers(
    flags.noise ? noise : { learning: { locationError: CLEAN_LOCATION_ERROR } },
    {
      name: 'eval',
      description: '',
      objects: { paths: paths.map((path) => resolve(path)) },
      episodes: mergeLayers({ epochs: flags.rotations }),
      agent: mergeLayers({ type: flags.agent }),
    },
  );
  const config = configure(layer, 'eval', flags);
  checkDestination(flags);
  await runEvaluation(config, flags, '');
}

async function runEvaluation(config: Config, flags: Flags, closing: string): Promise<void> {
  const { episodes, record } = flags;
  const alone = episodes?.length === 1;
  const options = { ...runOptions(flags), episodes, record, trace: alone || flags.trace };
  const { rows, trace, summary, model, recordings } = await evaluate(config, options);
  const learned = config.task === 'unsupervised';
  const files = {
    'config.yaml': configText(config),
    [learned ? 'train_stats.csv' : 'eval_stats.csv']: toCsv(rows),
    'summary.json': toJson(summary),
    'trace.jsonl':
      trace.length > 0 ? trace.map((step) => `${JSON.stringify(step)}\n`).join('') : undefined,
    'model.monty': learned ? encodeModel(model) : undefined,
  };
  const folder = writeRun(flags, config.name, files, recordings);
  print(
    flags,
    summary,
    alone ? traceTable(trace) : '',
    `${evaluationTable(summary)}\nResults are in ${printable(folder)}`,
    closing,
  );
}

async function runPretraining(config: Config, flags: Flags): Promise<void> {
  if (flags.episodes || flags.trace) {
    throw new InputError(
      `${config.name} is a pretraining, whose episodes build on each other. Leave out --episodes and --trace.`,
    );
  }
  const seeded = {
    ...config,
    pretraining: { ...config.pretraining, seed: flags.seed ?? config.pretraining.seed },
  };
  const base = config.model ? loadModel(config.model) : undefined;
  const { model, rows, summary } = await pretrain(seeded, { ...runOptions(flags), base });
  const encoders = wiringOf(config)
    .modules.filter(({ learning }) => learning.sdr)
    .map(({ id }) => id);
  const coded = model.modules.filter(({ id }) => encoders.includes(id));
  const folder = writeRun(flags, config.name, {
    'config.yaml': configText(seeded),
    'train_stats.csv': toCsv(rows),
    'summary.json': toJson(summary),
    'model.monty': encodeModel(model),
    'sdr_log.json':
      coded.length > 0
        ? toJson(coded.map(({ id, state }) => ({ id, log: sdrLog(state) })))
        : undefined,
  });
  print(
    flags,
    summary,
    objectTable(summary.objects),
    `The model and its statistics are in ${printable(folder)}`,
  );
}
