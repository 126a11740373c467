import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { InlineRunner } from './inline-runner.js';
import type { Setup } from './jobs.js';
import type { FromWorker, ToWorker } from './worker-messages.js';

const runner = new InlineRunner(workerData as Setup);
const send = (message: FromWorker): void => parentPort?.postMessage(message);

parentPort?.on('message', (message: ToWorker) => {
  if (message.kind === 'stop') return parentPort?.close();
  runner.run(message, send).then(
    (time) => send({ kind: 'done', time }),
    (thrown: unknown) => {
      const error = thrown instanceof Error ? thrown : new Error(messageOf(thrown));
      send({ kind: 'failed', error, badInput: thrown instanceof InputError });
    },
  );
});
send({ kind: 'ready' });
