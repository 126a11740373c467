import type { RowCommand } from './content.js';

/** A finished run, as much of it as a report needs. */
export interface ReportedRun {
  readonly name: string;
  readonly subtitle: string;
  readonly task: 'evaluate' | 'pretrain' | 'unsupervised';
  /** The numbers of `summary.json`, by key. */
  readonly totals: ReadonlyMap<string, number>;
  /** Monty's, by the same keys. Empty if it has published none. */
  readonly published: ReadonlyMap<string, number>;
  readonly notes: readonly string[];
  readonly episodes: readonly ReportedEpisode[];
  readonly commands: readonly RowCommand[];
}

/** The system's answer, however many modules it has. */
export interface ReportedEpisode {
  readonly episode: number;
  readonly module: string;
  readonly shown: string;
  readonly answer: string | null;
  /** Empty in pretraining. */
  readonly performance: string;
  readonly steps: number | null;
  /** Degrees. */
  readonly rotationError: number | null;
  readonly seconds: number | null;
  readonly learnedAs: string | null;
  readonly nodes: number | null;
}

/** The episodes of each key, in the order that the keys first appear. */
export function groupEpisodes(
  episodes: readonly ReportedEpisode[],
  keyOf: (episode: ReportedEpisode) => string,
): Map<string, ReportedEpisode[]> {
  const groups = new Map<string, ReportedEpisode[]>();
  for (const episode of episodes) {
    const key = keyOf(episode);
    if (!groups.get(key)?.push(episode)) groups.set(key, [episode]);
  }
  return groups;
}
