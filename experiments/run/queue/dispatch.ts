import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { Timing } from '../../../loggers/results.js';
import { endsItem, type Job, type Report, type Setup } from '../jobs/jobs.js';
import { Backlog, type Slot } from './backlog.js';
import { writeRunSpec, type RunSpec } from './run-spec.js';
import { Connection, type QueueAddress } from './connection.js';
import {
  runSpecKey,
  KEY_LIFE,
  messagesKey,
  QUEUE_NAME,
  unpackMessage,
  type Message,
} from './protocol.js';

/** Enough to keep a hundred machines busy, and few enough to be quick to drop if the run dies. */
const MAX_OUTSTANDING_JOBS = 2048;
const MAX_MESSAGES_AT_ONCE = 32;
/** Seconds between renewals of the run spec; and of silence, before lost jobs are looked for. */
const [RENEWAL, SILENCE] = [1, 3];
/** Seconds that an able worker has to turn up, once another has declined. */
const GRACE = 10;

const seconds = (): number => performance.now() / 1000;

/**
 * Has a queue's workers do the jobs, and reports each episode or object exactly once. The CPU time
 * is the episodes' own, by their workers' clocks.
 */
export async function dispatch(
  address: QueueAddress,
  setup: Setup,
  jobs: readonly Job[],
  report: (report: Report) => void,
): Promise<Timing> {
  const warn = (message: string): void => report({ kind: 'warning', message });
  const dispatcher = new Dispatcher(setup, jobs, await Connection.open(address, warn), report);
  try {
    return await dispatcher.run();
  } finally {
    await dispatcher.close();
  }
}

class Dispatcher {
  private readonly id: string = randomUUID();
  private readonly setup: Setup;
  private readonly backlog: Backlog;
  private readonly connection: Connection;
  private readonly queue: Queue;
  private readonly report: (report: Report) => void;
  private runSpec: RunSpec | undefined;
  private refusal: { readonly message: string; readonly at: number } | undefined;
  /** When a worker first took a job. */
  private started: number | undefined;
  private episodeSeconds: number = 0;

  constructor(
    setup: Setup,
    jobs: readonly Job[],
    connection: Connection,
    report: (report: Report) => void,
  ) {
    this.setup = setup;
    this.backlog = new Backlog(jobs.filter((job) => job.kind !== 'series'));
    this.connection = connection;
    this.report = report;
    this.queue = new Queue(QUEUE_NAME, {
      connection: connection.redis,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 100 } },
    });
    // The connection hears of the same errors.
    this.queue.on('error', () => undefined);
  }

  async run(): Promise<Timing> {
    let [renewed, heard] = [-Infinity, seconds()];
    while (!this.backlog.done) {
      if (seconds() - renewed > RENEWAL) {
        await this.renewRunSpec();
        renewed = seconds();
      }
      await this.send(this.backlog.release(MAX_OUTSTANDING_JOBS));
      if (await this.receive()) heard = seconds();
      else if (seconds() - heard > SILENCE) {
        await this.resendLostJobs();
        heard = seconds();
      }
      if (this.refusal && this.started === undefined && seconds() - this.refusal.at > GRACE)
        throw new InputError(this.refusal.message);
    }
    return {
      cpu_seconds: this.episodeSeconds,
      wall_seconds: seconds() - (this.started ?? seconds()),
    };
  }

  /** Without the run spec, workers drop what jobs are left. If Redis is away, the keys expire instead. */
  async close(): Promise<void> {
    const { connection, id } = this;
    if (connection.answering)
      await connection
        .patiently(connection.redis.del(runSpecKey(id), messagesKey(id)))
        .catch(() => undefined);
    connection.close();
  }

  private async renewRunSpec(): Promise<void> {
    const { connection } = this;
    const key = runSpecKey(this.id);
    if (await connection.patiently(connection.redis.expire(key, KEY_LIFE))) return;
    this.runSpec ??= writeRunSpec(this.setup);
    const replies = connection.redis.multi().hset(key, this.runSpec).expire(key, KEY_LIFE).exec();
    await connection.patiently(replies);
    await this.send(this.backlog.outstanding);
  }

  /** BullMQ passes over a job whose id it has, so sending one again brings it back only if it is lost. */
  private async send(slots: readonly Slot[]): Promise<void> {
    if (slots.length === 0) return;
    const jobs = slots.map(({ slot, job }) => ({
      name: job.kind,
      data: { run: this.id, slot, job },
      opts: { jobId: `${this.id}-${slot}` },
    }));
    await this.connection.patiently(this.queue.addBulk(jobs));
  }

  /** Waits a moment for messages. Returns whether any were of work done. */
  private async receive(): Promise<boolean> {
    const { connection } = this;
    const key = messagesKey(this.id);
    const [first, more] = await connection.patiently(
      Promise.all([
        connection.redis.blpop(key, 0.25),
        connection.redis.lpop(key, MAX_MESSAGES_AT_ONCE),
      ]),
    );
    const envelopes = [...(first?.slice(1) ?? []), ...(more ?? [])].flatMap(
      (text) => unpackMessage(text) ?? [],
    );
    for (const { slot, message } of envelopes) this.take(slot, message);
    return envelopes.some(({ message }) => message.kind !== 'declined');
  }

  private take(slot: number, message: Message): void {
    if (message.kind === 'accepted') this.started ??= seconds();
    else if (message.kind === 'declined') {
      this.refusal ??= { message: message.message, at: seconds() };
      this.report({ kind: 'warning', message: message.message });
    } else if (message.kind === 'stopped') {
      if (message.badInput) throw new InputError(message.message);
      const error = new Error(message.message, { cause: message });
      const failure = this.backlog.recall(slot, error, this.setup.archiving ?? false);
      if (failure) this.report(failure);
    } else if (!endsItem(message) || this.backlog.settle(slot, message)) {
      this.episodeSeconds += secondsIn(message);
      this.report(message);
    }
  }

  private async resendLostJobs(): Promise<void> {
    const { connection, queue } = this;
    await this.send(this.backlog.outstanding);
    if ((await connection.patiently(queue.getActiveCount())) > 0 || this.refusal) return;
    const message = `No worker is taking jobs. Waiting for one: start it with "monty worker --queue ${connection.name}".`;
    this.report({ kind: 'warning', message });
  }
}

function secondsIn(report: Report): number {
  if (report.kind === 'trained') return report.result.rows.reduce((sum, { time }) => sum + time, 0);
  return report.kind === 'episode' ? report.result.answer.time : 0;
}
