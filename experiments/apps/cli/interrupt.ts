import { printable } from '../../../frameworks/input/text.js';

const INTERRUPTED = 130;

/**
 * Makes Ctrl-C end the process with the code 130, after a line of advice. Only a command whose
 * work lets the event loop turn may call this; in the others, the signal's own effect is the same.
 */
export function exitOnInterrupt(advice: () => string): void {
  process.once('SIGINT', () => {
    const line = `Interrupted. ${printable(advice())}`.trimEnd();
    process.stderr.write(`${process.stderr.isTTY ? '\n' : ''}${line}\n`);
    process.exit(INTERRUPTED);
  });
}
