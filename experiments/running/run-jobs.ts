import type { Progress } from '../../loggers/progress.js';
import type { Timing } from '../../loggers/results.js';
import type { Job, JobRunner, Report, Setup } from './jobs.js';

interface Supervision {
  readonly workers: number;
  readonly progress: Progress;
  /** For the progress bar: what is being done, and how many lessons or episodes it has. */
  readonly label: string;
  readonly total: number;
}

/**
 * Shares jobs among workers, or does them inline if there is one. The first failure stops them all.
 *
 * Node cannot tell one thread's CPU time, so the timing is the whole process's, reduced to the
 * share of the workers' time that went on episodes and not on loading or scoring.
 */
export async function runJobs(
  { workers, progress, label, total }: Supervision,
  setup: Setup,
  jobs: readonly Job[],
  take: (report: Report) => void,
): Promise<Timing> {
  if (jobs.length === 0) return { cpu_seconds: 0, wall_seconds: 0 };
  const task = progress.start(label, total);
  const report = (news: Report): void => {
    if (news.kind === 'warning') progress.warn(news.message);
    else take(news);
    if (news.kind === 'lesson' || news.kind === 'episode') task.advance();
  };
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
    task.finish();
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
