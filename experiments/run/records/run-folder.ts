import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { checkWritable, UNFINISHED_FILE } from '../../io/files/write-file.js';

/** What a run folder may hold. The manifest comes first, so that it is the first to be removed. */
export const RUN_FILES = {
  manifest: 'run.json',
  config: 'config.yaml',
  journal: 'episodes.jsonl',
  checkpoints: 'run.checkpoints',
  summary: 'summary.json',
  evalStats: 'eval_stats.csv',
  trainStats: 'train_stats.csv',
  trace: 'trace.jsonl',
  detailed: 'detailed_run_stats.json',
  sdrLog: 'sdr_log.json',
  report: 'report.html',
  model: 'model.monty',
} as const;

export interface RunDestination {
  /** Default: a new folder under `runs`, named after the experiment. */
  readonly out?: string;
  readonly overwrite?: boolean;
  /** Finishes the run that is in `out`, or starts it if there is none. */
  readonly resume?: boolean;
}

const RUNS = 'runs';

export const holds = (folder: string, file: keyof typeof RUN_FILES): boolean =>
  existsSync(join(folder, RUN_FILES[file]));

/** Refuses, before any work, a folder that cannot be written or that holds a run. */
export function checkDestination({ out, overwrite, resume }: RunDestination): void {
  if (overwrite && resume)
    throw new InputError('--resume keeps a run and --overwrite replaces it. Leave one out.');
  checkWritable(join(out ?? join(RUNS, 'any'), RUN_FILES.summary));
  if (out === undefined || overwrite || (resume && holds(out, 'manifest'))) return;
  if (!Object.values(RUN_FILES).some((file) => existsSync(join(out, file)))) return;
  const mend = 'Choose another --out, or add --overwrite.';
  if (resume) throw new InputError(`${out} has no ${RUN_FILES.manifest} to resume from. ${mend}`);
  throw new InputError(
    holds(out, 'manifest') && !holds(out, 'summary')
      ? `${out} holds an unfinished run. Add --resume to finish it or --overwrite to replace it, or choose another --out.`
      : `${out} already holds a run. ${mend}`,
  );
}

/** What an overwritten run leaves behind would mislead, so it goes. Its model and recordings stay, since the new run may read them. */
export function clearRun(folder: string): void {
  for (const file of Object.values(RUN_FILES))
    if (file !== RUN_FILES.model) rmSync(join(folder, file), { force: true, recursive: true });
}

export function removeUnfinishedFiles(folder: string): void {
  for (const name of readdirSync(folder))
    if (UNFINISHED_FILE.test(name)) rmSync(join(folder, name), { force: true });
}

const stemOf = (name: string): string => name.replace(/[^\p{L}\p{N}_-]+/gu, '_').slice(0, 60);

/** Makes a folder under `runs` that no other process has. */
export function claimFolder(name: string): string {
  mkdirSync(RUNS, { recursive: true });
  for (let copy = 1; ; copy++) {
    const folder = join(RUNS, copy === 1 ? stemOf(name) : `${stemOf(name)}-${copy}`);
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}

/** Of the runs that {@link claimFolder} has named so, the last that is unfinished, else the last. */
export function latestFolder(name: string): string | undefined {
  const pattern = new RegExp(`^${stemOf(name)}(-\\d+)?$`, 'u');
  const folders = (existsSync(RUNS) ? readdirSync(RUNS) : [])
    .filter((each) => pattern.test(each))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((each) => join(RUNS, each))
    .filter((folder) => holds(folder, 'manifest'));
  return folders.findLast((folder) => !holds(folder, 'summary')) ?? folders.at(-1);
}
