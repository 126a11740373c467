import { availableParallelism } from 'node:os';
import type { Config } from '../../configs/schema.js';
import type { Logger } from '../../loggers/logger.js';
import { SILENT, type Progress } from '../../loggers/progress.js';
import { loadPlugins } from '../io/plugins/load-plugins.js';
import { episodePlugins, usePlugin } from '../../configs/assembly/plugins.js';
import type { QueueAddress } from './queue/connection.js';

/** How to run. None of it changes the results. */
export interface RunOptions {
  /** Default: one for each core. With 1, the work is done on the calling thread. */
  readonly workers?: number;
  readonly progress?: Progress;
  /** Gives the work to this queue's workers, in place of threads. */
  readonly queue?: QueueAddress;
}

export type SettledOptions = RunOptions & Required<Pick<RunOptions, 'workers' | 'progress'>>;

export function withRunDefaults({
  workers = availableParallelism(),
  progress = SILENT,
  queue,
}: RunOptions): SettledOptions {
  return { workers, progress, queue };
}

/** The config's own loggers. It loads every plug-in, so that a bad one is found before the work. */
export async function openLoggers(config: Config): Promise<Logger[]> {
  await loadPlugins([...config.loggers, ...episodePlugins(config)]);
  return config.loggers.map((reference) => usePlugin('logger', reference, { config }));
}
