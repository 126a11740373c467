import { setTimeout } from 'node:timers/promises';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { ChildOptions } from './child-channel.js';

/** A flag that threads share: 1 while one of them is using the program. */
type Permit = Int32Array;

const POLL_MILLISECONDS = 20;

const keyOf = ({ command, path }: ChildOptions): string =>
  JSON.stringify(['monty-ts permit', command, path]);

/** Lets this thread, and those that it starts from now on, run a program. */
export function permit(program: ChildOptions): void {
  const flag = getEnvironmentData(keyOf(program)) as Permit | undefined;
  setEnvironmentData(keyOf(program), flag ?? new Int32Array(new SharedArrayBuffer(4)));
}

/** @throws InputError in a process that was only handed the config, as a queue's worker is */
export function permitFor(program: ChildOptions): Permit {
  const flag = getEnvironmentData(keyOf(program)) as Permit | undefined;
  if (flag) return flag;
  throw new InputError(
    '"robot.remote.command" starts a program, which only the machine that has the config may do. Run it without --queue.',
  );
}

/** Runs some work while no other thread does. One robot cannot play two episodes at once. */
export async function inTurn<Result>(flag: Permit, work: () => Promise<Result>): Promise<Result> {
  while (Atomics.compareExchange(flag, 0, 0, 1) !== 0) await setTimeout(POLL_MILLISECONDS);
  try {
    return await work();
  } finally {
    Atomics.store(flag, 0, 0);
  }
}
