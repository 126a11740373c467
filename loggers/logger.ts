import type { EvalRow, EvalSummary, Failure, TrainRow, TrainSummary } from './results.js';

/** Hears of a run's results, on the main thread. */
export interface Logger {
  /** A row for each module, as each episode ends: with several workers, in no fixed order. */
  episode?(rows: readonly (EvalRow | TrainRow)[]): void;
  failure?(failure: Failure): void;
  finish?(summary: EvalSummary | TrainSummary): void | Promise<void>;
}
