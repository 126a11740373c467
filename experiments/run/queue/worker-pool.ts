import type { Job, JobRunner, Report, Setup } from '../jobs/jobs.js';
import { startThreads } from '../jobs/thread-runner.js';

interface Hand {
  readonly run: string;
  readonly runner: Promise<JobRunner>;
  busy: boolean;
}

/** A worker's threads. Each is set up for one run, and kept for that run's next job. */
export class Crew {
  private readonly size: number;
  private hands: Hand[] = [];

  constructor(size: number) {
    this.size = size;
  }

  /** At most `size` of these may be under way at once. A thread that fails is replaced. */
  async run(run: string, setup: Setup, job: Job, report: (report: Report) => void): Promise<void> {
    const hand = this.hands.find((each) => !each.busy && each.run === run) ?? this.hire(run, setup);
    hand.busy = true;
    try {
      await (await hand.runner).run(job, report);
      hand.busy = false;
    } catch (error) {
      this.release([hand]);
      throw error;
    }
  }

  /** Stops the threads of some runs, even in the middle of a job. */
  dismiss(ended: (run: string) => boolean): void {
    this.release(this.hands.filter(({ run }) => ended(run)));
  }

  private hire(run: string, setup: Setup): Hand {
    if (this.hands.length >= this.size)
      this.release(this.hands.filter(({ busy }) => !busy).slice(0, 1));
    const hand = { run, runner: startThreads(setup, 1)[0], busy: true };
    this.hands.push(hand);
    return hand;
  }

  private release(leaving: readonly Hand[]): void {
    this.hands = this.hands.filter((hand) => !leaving.includes(hand));
    for (const { runner } of leaving)
      runner.then(
        (started) => started.close(),
        () => undefined,
      );
  }
}
