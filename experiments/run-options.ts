import { availableParallelism } from 'node:os';
import { SILENT, type Progress } from '../loggers/progress.js';

/** How to run. None of it changes the results. */
export interface RunOptions {
  /** Default: one for each core. With 1, the work is done on the calling thread. */
  readonly workers?: number;
  readonly progress?: Progress;
}

export function withRunDefaults({
  workers = availableParallelism(),
  progress = SILENT,
}: RunOptions): Required<RunOptions> {
  return { workers, progress };
}
