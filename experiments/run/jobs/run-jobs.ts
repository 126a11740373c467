import type { Progress } from '../../../loggers/progress.js';
import type { Timing } from '../../../loggers/results.js';
import type { QueueAddress } from '../queue/connection.js';
import { endsItem, type Job, type JobRunner, type Report, type Setup } from './jobs.js';

interface Supervision {
  readonly workers: number;
  readonly progress: Progress;
  readonly queue?: QueueAddress;
  /** For the progress bar: what is being done, and how many objects or episodes it has. */
  readonly label: string;
  readonly total: number;
}

/**
 * Shares jobs among a queue's workers or among threads, or does them inline if there is one. A
 * series cannot be shared, so it stays on this machine. The first job to fail stops them all.
 */
export async function runJobs(
  { workers, progress, queue, label, total }: Supervision,
  setup: Setup,
  jobs: readonly Job[],
  take: (report: Report) => void,
): Promise<Timing> {
  if (jobs.length === 0) return { cpu_seconds: 0, wall_seconds: 0 };
  const task = progress.start(label, total);
  const report = (news: Report): void => {
    if (news.kind === 'warning') progress.warn(news.message);
    else take(news);
    if (endsItem(news)) task.advance();
  };
  try {
    if (!queue || jobs.some(({ kind }) => kind === 'series'))
      return await runHere(workers, setup, jobs, report);
    return await (await import('../queue/dispatch.js')).dispatch(queue, setup, jobs, report);
  } finally {
    task.finish();
  }
}

/**
 * Node cannot tell one thread's CPU time, so the timing is the whole process's, reduced to the
 * share of the workers' time that went on episodes and not on loading or scoring.
 */
async function runHere(
  workers: number,
  setup: Setup,
  jobs: readonly Job[],
  report: (report: Report) => void,
): Promise<Timing> {
  const starting = await startRunners(setup, Math.min(workers, jobs.length));
  const queue = jobs.toReversed();
  try {
    const runners = await Promise.all(starting);
    const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
    let [busy, inEpisodes] = [0, 0];
    const work = async (runner: JobRunner): Promise<void> => {
      for (let job = queue.pop(); job; job = queue.pop()) {
        const time = await runner.run(job, report);
        busy += time.busy;
        inEpisodes += time.inEpisodes;
      }
    };
    await Promise.all(runners.map(work));
    const { user, system } = process.cpuUsage(cpuBefore);
    const share = inEpisodes / busy;
    return {
      cpu_seconds: (share * (user + system)) / 1e6,
      wall_seconds: (share * (performance.now() - started)) / 1000,
    };
  } finally {
    queue.length = 0;
    for (const start of await Promise.allSettled(starting))
      if (start.status === 'fulfilled') start.value.close();
  }
}

async function startRunners(setup: Setup, count: number): Promise<Promise<JobRunner>[]> {
  if (count > 1) return (await import('./thread-runner.js')).startThreads(setup, count);
  const { InlineRunner } = await import('./inline-runner.js');
  return [Promise.resolve(new InlineRunner(setup))];
}
