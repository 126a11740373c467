import { setTimeout } from 'node:timers/promises';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'monty-ts/remote-turn';
const POLL_MILLISECONDS = 20;

/** Gives the worker threads that start after this a new flag to take turns by. */
export function shareTurns(): Int32Array {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  setEnvironmentData(KEY, flag);
  return flag;
}

/** Runs some work while no other thread of the run does. One robot cannot play two episodes at once. */
export async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const flag = (getEnvironmentData(KEY) as Int32Array | undefined) ?? shareTurns();
  while (Atomics.compareExchange(flag, 0, 0, 1) !== 0) await setTimeout(POLL_MILLISECONDS);
  try {
    return await work();
  } finally {
    Atomics.store(flag, 0, 0);
  }
}
