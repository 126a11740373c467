import type { Config } from '../../../configs/schema.js';
import { messageOf } from '../../../frameworks/input/input-error.js';
import type { PreparedIndex } from '../../../frameworks/registration/surface-indexes.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { Failure } from '../../../loggers/results.js';
import type { ObjectSource } from '../../io/meshes/object-source.js';
import type { EpisodeSpec, EpisodeResult, OutputOptions } from '../../scenarios/scenario.js';
import type { TrainingResult } from '../../scenarios/objects/learn-object.js';

/* The one protocol for work, wherever it runs. All of it survives a structured clone. */

/** What a worker is told once. */
export interface Setup extends OutputOptions {
  readonly config: Config;
  readonly sources: readonly ObjectSource[];
  readonly model: Model;
  readonly indexes: readonly PreparedIndex[];
  /** Whether the results go to a run folder. Then they come with the config's detailed logs and a
   * series' checkpoints, and an episode that throws is reported and the job goes on. */
  readonly archiving?: boolean;
}

/** What the modules of a series knew after one of its episodes. */
export interface Checkpoint {
  readonly episode: number;
  readonly model: Model;
}

export type Job =
  | { readonly kind: 'learn'; readonly moduleId: string; readonly name: string }
  | { readonly kind: 'evaluate'; readonly episodes: readonly EpisodeSpec[] }
  /** Episodes that build on each other. It ends by reporting what the modules then know. */
  | { readonly kind: 'series'; readonly episodes: readonly EpisodeSpec[] };

export type Report =
  | { readonly kind: 'trained'; readonly result: TrainingResult }
  | { readonly kind: 'episode'; readonly result: EpisodeResult; readonly detailed?: string }
  | { readonly kind: 'failure'; readonly failure: Failure }
  | ({ readonly kind: 'checkpoint' } & Checkpoint)
  | { readonly kind: 'model'; readonly model: Model }
  | { readonly kind: 'warning'; readonly message: string };

/** Seconds by the clock: all of a job, and the part of it spent in episodes. */
export interface JobTime {
  readonly busy: number;
  readonly inEpisodes: number;
}

/** Runs one job at a time. */
export interface JobRunner {
  run(job: Job, report: (report: Report) => void): Promise<JobTime>;
  close(): void;
}

/** The end of one of a job's episodes or training results. */
export type Outcome = Extract<Report, { kind: 'trained' | 'episode' | 'failure' }>;

export const endsItem = (report: Report): report is Outcome =>
  report.kind === 'trained' || report.kind === 'episode' || report.kind === 'failure';

export function failureOf({ episode, epoch, name }: EpisodeSpec, error: unknown): Failure {
  const stack = error instanceof Error ? error.stack : undefined;
  return { episode, epoch, object: name, message: messageOf(error), stack };
}
