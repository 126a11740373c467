import type { DataLoader } from '../embodiment/data-loader.js';
import type { Random } from '../geometry/random.js';
import type { Monty, MontyStep } from './monty.js';

export interface EpisodeOptions {
  /** For the environment. */
  readonly random: Random;
  /** Steps of every kind, motor-only ones included. */
  readonly maxTotalSteps: number;
  /** Called after Monty's step and before its actions are applied. Steps count from 0. */
  readonly onStep?: (record: MontyStep, step: number) => void;
}

/** Runs a Monty against a dataloader until it is done or out of steps. Returns the steps taken. */
export async function runEpisode(
  monty: Monty,
  loader: DataLoader,
  options: EpisodeOptions,
): Promise<number> {
  let percept = await loader.start(options.random);
  for (let steps = 1; ; steps++) {
    const record = monty.step(percept);
    options.onStep?.(record, steps - 1);
    if (monty.done || steps >= options.maxTotalSteps) return steps;
    percept = await loader.next(record.actions);
  }
}
