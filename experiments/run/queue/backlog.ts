import { failureOf, type Outcome, type Report } from '../jobs/jobs.js';
import type { SharedJob } from './protocol.js';

/** A job whose thread has died this often is taken to be the cause. */
const MAX_DEATHS = 3;

export interface Slot {
  readonly slot: number;
  /** What is left of it. */
  readonly job: SharedJob;
}

/** The work that a run is still waiting for. It is the one authority on that: Redis may forget. */
export class Backlog {
  private readonly waiting: SharedJob[];
  private readonly sent: Map<number, SharedJob> = new Map();
  private readonly deaths: Map<string, number> = new Map();
  private slots: number = 0;

  constructor(jobs: readonly SharedJob[]) {
    this.waiting = jobs.toReversed();
  }

  get done(): boolean {
    return this.waiting.length === 0 && this.sent.size === 0;
  }

  /** The jobs that have been sent and are not finished. */
  get outstanding(): Slot[] {
    return [...this.sent].map(([slot, job]) => ({ slot, job }));
  }

  /** The jobs to send now, so that `most` are outstanding. */
  release(most: number): Slot[] {
    const count = Math.min(this.waiting.length, most - this.sent.size);
    const jobs = count > 0 ? this.waiting.splice(-count).reverse() : [];
    return jobs.map((job) => {
      this.sent.set(this.slots, job);
      return { slot: this.slots++, job };
    });
  }

  /** Whether the report is the first of its episode or object. A job may be done more than once. */
  settle(slot: number, report: Outcome): boolean {
    const job = this.sent.get(slot);
    if (!job) return false;
    if (job.kind === 'learn' || report.kind === 'trained')
      return job.kind === 'learn' && report.kind === 'trained' && this.sent.delete(slot);
    const { episode } = report.kind === 'episode' ? report.result.answer : report.failure;
    const episodes = job.episodes.filter((order) => order.episode !== episode);
    if (episodes.length > 0) this.sent.set(slot, { ...job, episodes });
    else this.sent.delete(slot);
    return episodes.length < job.episodes.length;
  }

  /**
   * Takes back a job whose thread died, to send it again. An episode that keeps killing threads is
   * returned as a failure.
   * @param mayFail false throws in that case
   */
  recall(slot: number, error: Error, mayFail: boolean): Report | undefined {
    const job = this.sent.get(slot);
    if (!job) return undefined;
    this.sent.delete(slot);
    const suspect = job.kind === 'learn' ? job.name : String(job.episodes[0].episode);
    const deaths = (this.deaths.get(suspect) ?? 0) + 1;
    this.deaths.set(suspect, deaths);
    if (deaths < MAX_DEATHS) return void this.waiting.push(job);
    if (job.kind === 'learn' || !mayFail) throw error;
    const [first, ...episodes] = job.episodes;
    if (episodes.length > 0) this.waiting.push({ ...job, episodes });
    return { kind: 'failure', failure: { ...failureOf(first, error), stack: undefined } };
  }
}
