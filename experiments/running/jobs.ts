import type { Config } from '../../configs/schema.js';
import type { IndexCache } from '../../frameworks/learning/evidence/surface-indexes.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import type { ObjectSource } from '../objects/object-source.js';
import type { EpisodeResult } from './evaluate-episode.js';
import type { Lesson } from './learn-object.js';

/* The one protocol for work, wherever it runs. All of it survives a structured clone. */

/** What a worker is told once. */
export interface Setup {
  readonly config: Config;
  readonly model?: Model;
  readonly indexes?: IndexCache;
  readonly traced?: boolean;
}

export type Job =
  | { readonly kind: 'learn'; readonly source: ObjectSource }
  | {
      readonly kind: 'evaluate';
      readonly source: ObjectSource;
      readonly episodes: readonly { episode: number; epoch: number }[];
    };

export type Report =
  | { readonly kind: 'lesson'; readonly lesson: Lesson }
  | { readonly kind: 'episode'; readonly result: EpisodeResult }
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
