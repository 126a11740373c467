import { createReadStream, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { InputError } from '../../../frameworks/input/input-error.js';
import { decodeText } from '../../../frameworks/input/text.js';
import type { ReportedEpisode } from '../../../loggers/report/run.js';
import { readLimited, unreadable } from '../../io/files/read-file.js';

/** A smaller file may be in any encoding. A larger one is streamed, as the UTF-8 that a run writes. */
const MAX_MEGABYTES_AT_ONCE = 8;
const MAX_RECORD_LENGTH = 2 ** 20;
const MEND = 'Use the file as the run wrote it.';

/** A cell by the first of these columns that the file has. Null if it is empty. */
type Cells = (...columns: string[]) => string | null;

/** One entry for each episode of a statistics file, from the first of its modules' rows. */
export async function readEpisodes(path: string): Promise<ReportedEpisode[]> {
  const episodes = new Map<number, ReportedEpisode>();
  let header: ReadonlyMap<string, number> | undefined;
  const take = (record: readonly string[]): void => {
    if (!header) return void (header = columnsOf(record, path));
    const episode = episodeOf(cellsOf(record, header), path);
    if (!episodes.has(episode.episode)) episodes.set(episode.episode, episode);
  };
  try {
    await eachRecord(path, take);
  } catch (error) {
    if (error instanceof CsvError)
      throw new InputError(`${path} is not valid CSV near line ${Number(error.lines)}. ${MEND}`);
    throw error instanceof InputError ? error : unreadable(path, error);
  }
  return [...episodes.values()].sort((a, b) => a.episode - b.episode);
}

async function eachRecord(path: string, take: (record: string[]) => void): Promise<void> {
  const text =
    statSync(path).size <= MAX_MEGABYTES_AT_ONCE * 2 ** 20
      ? decodeText(readLimited(path, 'statistics file', MAX_MEGABYTES_AT_ONCE))
      : undefined;
  const parser = parse({
    bom: true,
    // A spreadsheet may have saved it with another separator.
    delimiter: /^\s*[^\n]*?([,;\t])/.exec(text?.slice(0, 1000) ?? '')?.[1] ?? ',',
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
    max_record_size: MAX_RECORD_LENGTH,
    on_record(record: string[]): undefined {
      take(record);
    },
  });
  await pipeline(text === undefined ? createReadStream(path) : Readable.from([text]), parser);
}

function columnsOf(record: readonly string[], path: string): Map<string, number> {
  const columns = new Map(record.map((name, at) => [name.trim().toLowerCase(), at]));
  const absent = ['episode', 'primary_target_object'].find((name) => !columns.has(name));
  if (absent) throw new InputError(`${path} has no column "${absent}". ${MEND}`);
  return columns;
}

function cellsOf(record: readonly string[], header: ReadonlyMap<string, number>): Cells {
  return (...columns) => {
    const at = columns.map((name) => header.get(name)).find((found) => found !== undefined);
    // The writer puts an apostrophe before what a spreadsheet would run.
    return at === undefined ? null : record[at].trim().replace(/^'(?=[=+\-@\t\r])/, '') || null;
  };
}

function episodeOf(cell: Cells, path: string): ReportedEpisode {
  const number = (...columns: string[]): number | null => {
    const text = cell(...columns);
    const value = text === null ? null : Number(text.replace(',', '.'));
    if (value === null || (value >= 0 && value < Infinity)) return value;
    throw new InputError(
      `${path} has "${String(text).slice(0, 40)}" under "${columns[0]}", where a number belongs. ${MEND}`,
    );
  };
  const episode = number('episode');
  if (episode === null) throw new InputError(`${path} has a row without an episode. ${MEND}`);
  const performance = cell('system_performance', 'primary_performance') ?? '';
  const named = cell('system_object', 'most_likely_object');
  return {
    episode,
    performance,
    module: cell('lm_id') ?? '',
    shown: cell('primary_target_object') ?? '',
    answer: performance === 'no_match' ? null : performance === 'error' ? '(error)' : named,
    steps: number('monty_matching_steps', 'num_steps'),
    rotationError: number('system_rotation_error', 'rotation_error'),
    seconds: number('time'),
    learnedAs: cell('learned_as'),
    nodes: number('nodes'),
  };
}
