import type { Job, JobRunner, Report, Setup } from '../jobs/jobs.js';
import { startThreads } from '../jobs/thread-runner.js';

interface PoolWorker {
  readonly run: string;
  readonly runner: Promise<JobRunner>;
  busy: boolean;
}

/** A worker's threads. Each is set up for one run, and kept for that run's next job. */
export class WorkerPool {
  private readonly size: number;
  private workers: PoolWorker[] = [];

  constructor(size: number) {
    this.size = size;
  }

  /** At most `size` of these may be under way at once. A thread that fails is replaced. */
  async run(run: string, setup: Setup, job: Job, report: (report: Report) => void): Promise<void> {
    const worker =
      this.workers.find((each) => !each.busy && each.run === run) ?? this.start(run, setup);
    worker.busy = true;
    try {
      await (await worker.runner).run(job, report);
      worker.busy = false;
    } catch (error) {
      this.release([worker]);
      throw error;
    }
  }

  /** Stops the threads of some runs, even in the middle of a job. */
  stop(ended: (run: string) => boolean): void {
    this.release(this.workers.filter(({ run }) => ended(run)));
  }

  private start(run: string, setup: Setup): PoolWorker {
    if (this.workers.length >= this.size)
      this.release(this.workers.filter(({ busy }) => !busy).slice(0, 1));
    const worker = { run, runner: startThreads(setup, 1)[0], busy: true };
    this.workers.push(worker);
    return worker;
  }

  private release(leaving: readonly PoolWorker[]): void {
    this.workers = this.workers.filter((worker) => !leaving.includes(worker));
    for (const { runner } of leaving)
      runner.then(
        (started) => started.close(),
        () => undefined,
      );
  }
}
