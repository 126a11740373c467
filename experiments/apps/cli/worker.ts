import { resolve } from 'node:path';
import { printable } from '../../../frameworks/input/text.js';
import { serveQueue } from '../../run/queue/serve-queue.js';
import { withRunDefaults } from '../../run/run-options.js';
import { runOptions } from './configure.js';
import type { Flags } from './flags.js';
import { exitOnInterrupt } from './interrupt.js';

export async function worker(flags: Flags): Promise<void> {
  const { workers, progress, queue = { url: '' } } = withRunDefaults(runOptions(flags));
  exitOnInterrupt(() => 'Other workers will take over what this one was doing.');
  await serveQueue(queue, {
    threads: workers,
    data: flags.data && resolve(flags.data),
    plugins: (flags.allowPlugin ?? []).map((path) => resolve(path)),
    warn: (message) => progress.warn(message),
    say(message): void {
      if (!flags.quiet) process.stderr.write(`${printable(message)}\n`);
    },
  });
}
