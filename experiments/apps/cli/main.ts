#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import { buildProgram } from './program.js';

const EXIT = { done: 0, failed: 1, badInput: 2 };

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
  // What failed may have left a socket or a timer that would keep the process alive.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError) {
    console.error(`error: ${printable(error.message)}`);
    return EXIT.badInput;
  }
  // A failure of the system, such as a full disk, has a cause; anything else is a bug, with a stack.
  console.error(
    error instanceof Error && error.cause ? `error: ${printable(error.message)}` : error,
  );
  return EXIT.failed;
}
