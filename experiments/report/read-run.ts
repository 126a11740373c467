import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { MONTY_CAVEAT, MONTY_FIGURES, type MontyFigures } from '../../configs/monty-figures.js';
import { InputError, messageOf } from '../../frameworks/input/input-error.js';
import { decodeText } from '../../frameworks/input/text.js';
import type { ReportedRun } from '../../loggers/report/run.js';
import { readLimited } from '../files/read-file.js';
import { readEpisodes } from './read-episodes.js';
import { replayCommands } from './replay-commands.js';

const MOST_MEGABYTES = 20;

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
});

export async function readRun(folder: string): Promise<ReportedRun> {
  const config = readData(folder, 'config.yaml', configSchema, (text) =>
    parse(text, { logLevel: 'error' }),
  );
  const summary = readData(folder, 'summary.json', summarySchema, JSON.parse);
  const { name, description, task, seed } = config;
  const published = MONTY_FIGURES.get(name);
  const sizes = summary.objects && {
    objects: summary.objects.length,
    nodes: summary.objects.reduce((sum, { nodes }) => sum + nodes, 0),
  };
  const names = ['eval_stats.csv', 'train_stats.csv'];
  if (task !== 'evaluate') names.reverse();
  const statistics = names.find((file) => existsSync(join(folder, file))) ?? names[0];
  return {
    name,
    task,
    subtitle: [description, `seed ${seed}`].filter((part) => part !== '').join(' · '),
    totals: numbersIn({ ...summary, ...sizes }),
    published: numbersIn(published ?? {}),
    notes: published ? [comparisonNote(published)] : [],
    episodes: await readEpisodes(join(folder, statistics)),
    commands: replayCommands(folder, {
      inSeries: task === 'unsupervised' || !config.episodes.reset,
      viewable: ['room', 'frames', 'omniglot', 'robot'].every((world) => !config[world]),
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
  const text = decodeText(readLimited(path, "run's file", MOST_MEGABYTES));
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

function comparisonNote({ note, matching_steps_mean: steps }: MontyFigures): string {
  return [
    "Monty's figures are those that the Thousand Brains Project publishes for this preset, with no setting changed.",
    note ?? [],
    steps === undefined ? [] : MONTY_CAVEAT,
  ]
    .flat()
    .join(' ');
}
