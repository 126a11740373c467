import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { MONTY_CAVEAT, MONTY_FIGURES, type MontyFigures } from '../../../configs/monty-figures.js';
import { SCENARIO_KEYS } from '../../../configs/scenarios/scenario-name.js';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { decodeText } from '../../../frameworks/input/text.js';
import type { ReportedRun } from '../../../loggers/report/run.js';
import { plural } from '../../../loggers/tables.js';
import { readLimited } from '../../io/files/read-file.js';
import { RUN_FILES } from '../records/run-folder.js';
import { readEpisodes } from './read-episodes.js';
import { replayCommands } from './replay-commands.js';

const MAX_MEGABYTES = 20;

/* Only what the report uses, so that the runs of other versions can be read too. */
const configSchema = z.looseObject({
  name: z.coerce.string(),
  description: z.string().default(''),
  task: z.enum(['evaluate', 'pretrain', 'unsupervised']),
  seed: z.number(),
  episodes: z.object({ reset: z.boolean().default(true) }).prefault({}),
});
const summarySchema = z.looseObject({
  episodes: z.number(),
  objects: z.array(z.object({ nodes: z.number() })).optional(),
  failures: z.array(z.object({ episode: z.number(), message: z.string() })).default([]),
});

export async function readRun(folder: string): Promise<ReportedRun> {
  const config = readData(folder, RUN_FILES.config, configSchema, (text) =>
    parse(text, { logLevel: 'error' }),
  );
  const summary = readData(folder, RUN_FILES.summary, summarySchema, JSON.parse);
  const { name, description, task, seed } = config;
  const published = MONTY_FIGURES.get(name);
  const sizes = summary.objects && {
    objects: summary.objects.length,
    nodes: summary.objects.reduce((sum, { nodes }) => sum + nodes, 0),
  };
  const statistics = task === 'evaluate' ? RUN_FILES.evalStats : RUN_FILES.trainStats;
  if (!existsSync(join(folder, statistics))) {
    throw new InputError(
      `${folder} has no ${statistics}. Give the folder of a run whose logging was not silent.`,
    );
  }
  const episodes = await readEpisodes(join(folder, statistics));
  const mismatch = `${statistics} holds ${plural(episodes.length, 'episode')}, but the headline figures are of ${summary.episodes}.`;
  return {
    name,
    task,
    episodes,
    subtitle: [description, `seed ${seed}`].filter((part) => part !== '').join(' · '),
    totals: numbersIn({ ...summary, ...sizes }),
    published: numbersIn(published ?? {}),
    notes: [
      ...(episodes.length === summary.episodes ? [] : [mismatch]),
      ...failureNotes(summary.failures),
      ...(published ? [comparisonNote(published)] : []),
    ],

    commands: replayCommands(folder, {
      inSeries: task === 'unsupervised' || !config.episodes.reset,
      viewable: SCENARIO_KEYS.every((world) => !config[world]),
    }),
  };
}

function readData<T>(
  folder: string,
  file: string,
  schema: z.ZodType<T>,
  decode: (text: string) => unknown,
): T {
  const path = join(folder, file);
  if (!existsSync(path))
    throw new InputError(`${folder} has no ${file}. Give the folder of a finished run.`);
  const text = decodeText(readLimited(path, "run's file", MAX_MEGABYTES));
  try {
    return schema.parse(decode(text));
  } catch (error) {
    const cause =
      error instanceof z.ZodError
        ? `"${error.issues[0].path.join('.') || 'its content'}" is missing or wrong`
        : messageOf(error).split('\n')[0].replace(/:$/, '');
    throw new InputError(`${path} cannot be read: ${cause}. Use the file as the run wrote it.`);
  }
}

function numbersIn(record: object): Map<string, number> {
  return new Map(
    Object.entries(record).filter((entry): entry is [string, number] => Number.isFinite(entry[1])),
  );
}

function failureNotes(failures: z.output<typeof summarySchema>['failures']): string[] {
  return failures
    .slice(0, 1)
    .map(
      ({ episode, message }) =>
        `${plural(failures.length, 'episode')} ended in an error, which counts as a wrong answer. Episode ${episode}: ${message}`,
    );
}

function comparisonNote({ note, matching_steps_mean: steps }: MontyFigures): string {
  return [
    "Monty's figures are those that the Thousand Brains Project publishes for this preset, with no setting changed.",
    note ?? [],
    steps === undefined ? [] : MONTY_CAVEAT,
  ]
    .flat()
    .join(' ');
}
