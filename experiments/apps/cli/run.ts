import { join, resolve } from 'node:path';
import { mergeLayers } from '../../../configs/layers.js';
import { noise } from '../../../configs/traits.js';
import type { Config } from '../../../configs/schema.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import { evaluationTable, objectTable, plural } from '../../../loggers/tables.js';
import { traceTable, type TraceStep } from '../../../loggers/trace.js';
import { loadLayer } from '../../io/files/config-files.js';
import { RUN_FILES } from '../../run/records/run-folder.js';
import { linesOf } from '../../run/records/episode-log.js';
import { mergeRuns } from '../../run/records/merge.js';
import { runExperiment, type FinishedRun } from '../../run/run-experiment.js';
import { configure, runOptions } from './configure.js';
import type { Flags } from './flags.js';
import { exitOnInterrupt } from './interrupt.js';
import { print } from './print.js';

/** Metres. Without noise, readings stray only as far as the models are coarse. */
const CLEAN_LOCATION_ERROR = 0.0003;

const WHAT_NEXT = `Try next (in a clone, "monty" is "npx monty"):
  monty view                                watch it in your browser
  monty run demo --episodes 0               follow one episode, step by step
  monty run demo --set agent.type=distant   look at the objects instead of touching them
  monty learn my-meshes --out my.monty      learn a folder of your own meshes
  monty eval my-meshes --model my.monty     and recognise them
  monty list                                see the benchmark experiments`;

export async function run(presetOrFile: string, flags: Flags): Promise<void> {
  const config = configure(await loadLayer(presetOrFile), presetOrFile, flags);
  const { task, pretraining } = config;
  const seed = (task === 'pretrain' ? flags.seed : undefined) ?? pretraining.seed;
  const closing = presetOrFile === 'demo' && !flags.episodes && !flags.shard ? WHAT_NEXT : '';
  await runAndPrint({ ...config, pretraining: { ...pretraining, seed } }, flags, closing);
}

export async function evaluateMeshes(
  operands: readonly string[],
  { data, ...flags }: Flags,
): Promise<void> {
  const paths = [...operands, ...(data ? [data] : [])];
  if (paths.length === 0)
    throw new InputError(
      'Give the meshes or folders to show, as in: monty eval scans --model objects.monty',
    );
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
  await runAndPrint(configure(layer, 'eval', flags), flags, '');
}

export async function merge(folders: readonly string[], flags: Flags): Promise<void> {
  printRun(await mergeRuns(folders, flags), flags, '', '');
}

async function runAndPrint(config: Config, flags: Flags, closing: string): Promise<void> {
  const { out, overwrite, resume, episodes, shard, record } = flags;
  const alone = episodes?.length === 1;
  let advice = '';
  exitOnInterrupt(() => advice);
  const finished = await runExperiment(config, {
    ...runOptions(flags),
    ...{ out, overwrite, resume, episodes, shard, record },
    trace: alone || flags.trace,
    onStart(folder): void {
      const instead = overwrite ? ' in place of --overwrite' : '';
      advice = `What is done is in ${folder}. To finish, repeat the command with --resume${instead}.`;
    },
  }).catch((error: unknown) => {
    if (error instanceof Error && error.cause && advice)
      error.message = `${error.message.replace(/\.?$/, '.')} ${advice}`;
    throw error;
  });
  printRun(finished, flags, alone ? stepsIn(finished.folder) : '', closing);
}

function stepsIn(folder: string): string {
  const lines = [...linesOf(join(folder, RUN_FILES.trace))];
  const steps = lines.map(({ bytes }) => JSON.parse(bytes.toString()) as TraceStep);
  return steps.length > 0 ? traceTable(steps) : '';
}

function printRun(
  { folder, summary }: FinishedRun,
  flags: Flags,
  opening: string,
  closing: string,
): void {
  const place = printable(folder);
  if (!('by_object' in summary)) {
    print(
      flags,
      summary,
      objectTable(summary.objects),
      `The model and its statistics are in ${place}`,
    );
    return;
  }
  print(flags, summary, opening, `${evaluationTable(summary)}\nResults are in ${place}`, closing);
  if (!summary.failures) return;
  const [{ episode, message }] = summary.failures;
  throw new Error(
    `${summary.failures.length} of ${plural(summary.episodes, 'episode')} failed, the first being episode ${episode}: ${message.replace(/\.?$/, '.')} ${join(folder, RUN_FILES.journal)} has the stack of each.`,
    { cause: summary.failures },
  );
}
