import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../frameworks/input/input-error.js';
import { recordingName, RECORDINGS_FOLDER } from './recordings.js';
import { checkWritable, writeWhole } from './write-file.js';

const RUN_FILES = [
  'config.yaml',
  'summary.json',
  'eval_stats.csv',
  'train_stats.csv',
  'trace.jsonl',
  'sdr_log.json',
  'model.monty',
] as const;

export type RunFiles = Partial<Record<(typeof RUN_FILES)[number], string | Uint8Array>>;

export interface RunDestination {
  /** Default: a new folder under `runs`, named after the experiment. */
  readonly out?: string;
  readonly overwrite?: boolean;
}

/** Refuses, before any work, a folder that cannot be written or that holds a run. */
export function checkDestination({ out, overwrite }: RunDestination): void {
  checkWritable(join(out ?? join('runs', 'any'), 'summary.json'));
  if (out !== undefined && !overwrite && RUN_FILES.some((file) => existsSync(join(out, file)))) {
    throw new InputError(`${out} already holds a run. Choose another --out, or add --overwrite.`);
  }
}

/** Returns the folder. What an overwritten run leaves behind would mislead, so it goes; its model and recordings stay. */
export function writeRun(
  { out }: RunDestination,
  name: string,
  files: RunFiles,
  recordings: ReadonlyMap<number, string> = new Map(),
): string {
  const folder = out ?? claimFolder(name);
  for (const file of RUN_FILES) {
    const data = files[file];
    if (data !== undefined) writeWhole(join(folder, file), data);
    else if (file !== 'model.monty') rmSync(join(folder, file), { force: true });
  }
  for (const [episode, text] of recordings)
    writeWhole(join(folder, RECORDINGS_FOLDER, recordingName(episode)), text);
  return folder;
}

function claimFolder(name: string): string {
  const stem = name.replace(/[^\p{L}\p{N}_-]+/gu, '_').slice(0, 80);
  mkdirSync('runs', { recursive: true });
  for (let copy = 1; ; copy++) {
    const folder = join('runs', copy === 1 ? stem : `${stem}-${copy}`);
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}
