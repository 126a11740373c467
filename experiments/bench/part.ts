import type { Progress } from '../../loggers/progress.js';

export interface BenchContext {
  /** A reported figure is the mean over these, with its range. */
  readonly seeds: readonly number[];
  /** The folder that holds `ycb`, `scenes`, `rgbd` and `omniglot`. */
  readonly data: string;
  /** An empty folder, removed afterwards. */
  readonly scratch: string;
  readonly progress: Progress;
}

export interface BenchTable {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** One section of the benchmarks page. */
export interface BenchPart {
  readonly title: string;
  /** How it is measured, in Markdown. */
  readonly method: string;
  measure(context: BenchContext): Promise<BenchTable>;
}
