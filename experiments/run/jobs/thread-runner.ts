import { fileURLToPath } from 'node:url';
import type { Worker } from 'node:worker_threads';
import Pool from 'worker-threads-pool';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import type { Job, JobRunner, JobTime, Report, Setup } from './jobs.js';
import type { FromWorker, ToWorker } from './worker-messages.js';

const WORKER_FILE = fileURLToPath(new URL('./worker.js', import.meta.url));

/** The pool starts a new thread for each `acquire`, so each is acquired once and fed by message. */
export function startThreads(setup: Setup, count: number): Promise<JobRunner>[] {
  const pool = new Pool({ max: count });
  return Array.from({ length: count }, async () => {
    const worker = await new Promise<Worker>((resolve, reject) => {
      pool.acquire(WORKER_FILE, { workerData: setup }, (error, acquired) =>
        error ? reject(error) : resolve(acquired),
      );
    });
    // One that dies between jobs is found out by its next job.
    worker.on('error', () => undefined);
    await answer(worker, () => undefined);
    return threadRunner(worker);
  });
}

function threadRunner(worker: Worker): JobRunner {
  const send = (message: ToWorker): void => worker.postMessage(message);
  let busy = false;
  return {
    async run(job: Job, report): Promise<JobTime> {
      busy = true;
      send(job);
      const time = await answer(worker, report);
      busy = false;
      return time;
    },
    close(): void {
      if (busy) void worker.terminate();
      else send({ kind: 'stop' });
    },
  };
}

/** Passes the worker's reports on until it is ready for another job, fails, or dies. */
function answer(worker: Worker, report: (report: Report) => void): Promise<JobTime> {
  return new Promise<JobTime>((resolve, reject) => {
    const settle = (outcome: JobTime | Error): void => {
      worker.off('message', onMessage).off('error', onError).off('exit', onExit);
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome);
    };
    const onExit = (code: number): void =>
      settle(new Error(`A worker thread stopped with code ${code}.`, { cause: 'exit' }));
    const onError = (cause: Error): void =>
      settle(new Error(`A worker thread died: ${cause.message}`, { cause }));
    const onMessage = (message: FromWorker): void => {
      if (message.kind === 'ready') settle({ busy: 0, inEpisodes: 0 });
      else if (message.kind === 'done') settle(message.time);
      else if (message.kind === 'failed')
        settle(message.badInput ? new InputError(message.error.message) : message.error);
      else {
        try {
          report(message);
        } catch (error) {
          settle(error instanceof Error ? error : new Error(messageOf(error)));
        }
      }
    };
    worker.on('message', onMessage).on('error', onError).on('exit', onExit);
    if (worker.threadId < 0) onExit(1);
  });
}
