import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { DelayedError, Worker, type Job as QueuedJob } from 'bullmq';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { plural } from '../../../loggers/tables.js';
import { fingerprintPlugin } from '../records/fingerprints.js';
import type { Setup } from '../jobs/jobs.js';
import { readRunSpec, type RunSpec, type WorkerResources } from './run-spec.js';
import { Connection, type QueueAddress } from './connection.js';
import { WorkerPool } from './worker-pool.js';
import {
  runSpecKey,
  KEY_LIFE,
  messagesKey,
  packMessage,
  QUEUE_NAME,
  queuedJobSchema,
  type Message,
} from './protocol.js';

export interface WorkerOptions extends WorkerResources {
  readonly threads: number;
  say(message: string): void;
  warn(message: string): void;
}

/** Milliseconds. A dead worker's job goes to another after the lock and one or two checks. */
const [LOCK, STALL_CHECK] = [6000, 1000];
/** Milliseconds for which a declined job is left to others. */
const DECLINE_DELAY = 1000;
const HEARTBEAT = 1000;

/** Does the jobs of every run on a queue. It ends only by throwing, if Redis stays away. */
export async function serveQueue(address: QueueAddress, options: WorkerOptions): Promise<never> {
  for (const path of options.plugins) fingerprintPlugin(path);
  const connection = await Connection.open(address, (message) => options.warn(message));
  const server = new JobServer(connection, options);
  // Episodes run on threads even if there is one, so that this one is free to renew the locks.
  const worker = new Worker(QUEUE_NAME, (job, token) => server.serve(job, token), {
    connection: connection.redis,
    concurrency: options.threads,
    lockDuration: LOCK,
    stalledInterval: STALL_CHECK,
    maxStalledCount: 1000,
    runRetryDelay: HEARTBEAT,
    drainDelay: 1,
  });
  // The run finds and sends again whatever an error loses, and the heartbeat notices an outage.
  worker.on('error', () => undefined);
  options.say(
    `Taking jobs from ${connection.name}, with ${plural(options.threads, 'thread')}. Ctrl-C stops.`,
  );
  try {
    for (;;) {
      await server.forgetEndedRuns();
      await setTimeout(HEARTBEAT);
    }
  } finally {
    server.pool.stop(() => true);
    void worker.close(true).catch(() => undefined);
    connection.close();
  }
}

class JobServer {
  readonly pool: WorkerPool;
  private readonly connection: Connection;
  private readonly options: WorkerOptions;
  /** Each run's setup, or why this machine cannot take part. Undefined if its run spec has gone. */
  private readonly runs: Map<string, Promise<Setup | string | undefined>> = new Map();

  constructor(connection: Connection, options: WorkerOptions) {
    this.connection = connection;
    this.options = options;
    this.pool = new WorkerPool(options.threads);
  }

  async serve(queued: QueuedJob, token: string | undefined): Promise<void> {
    const { run, slot, job } = queuedJobSchema.parse(queued.data);
    const setup = await this.setupOf(run);
    if (setup === undefined) return void this.runs.delete(run);
    const { redis } = this.connection;
    let posted: Promise<unknown> = Promise.resolve();
    const post = (message: Message): void => {
      const key = messagesKey(run);
      const commands = redis
        .pipeline()
        .rpush(key, packMessage(slot, message))
        .expire(key, KEY_LIFE);
      posted = commands.exec().catch(() => undefined);
    };
    if (typeof setup === 'string') {
      post({
        kind: 'declined',
        message: `The worker on ${hostname()} declines this run. ${setup}`,
      });
      await queued.moveToDelayed(Date.now() + DECLINE_DELAY, token);
      throw new DelayedError();
    }
    post({ kind: 'accepted' });
    await this.pool.run(run, setup, job, post).catch((error: unknown) => {
      if (this.runs.has(run))
        post({ kind: 'stopped', message: messageOf(error), badInput: error instanceof InputError });
    });
    await posted;
  }

  /** Frees their models and threads. @throws Error if Redis does not answer in time */
  async forgetEndedRuns(): Promise<void> {
    const { connection, runs } = this;
    await connection.patiently(connection.redis.ping().catch(() => undefined));
    for (const run of [...runs.keys()]) {
      if (await connection.patiently(connection.redis.exists(runSpecKey(run)).catch(() => 1)))
        continue;
      runs.delete(run);
      this.pool.stop((owner) => owner === run);
    }
  }

  private async setupOf(run: string): Promise<Setup | string | undefined> {
    if (!(await this.connection.redis.exists(runSpecKey(run)))) return undefined;
    const setup = this.runs.get(run) ?? this.join(run);
    this.runs.set(run, setup);
    return setup;
  }

  private async join(run: string): Promise<Setup | string | undefined> {
    const runSpec = await this.connection.redis.hgetallBuffer(runSpecKey(run)).catch(() => ({}));
    if (!('settings' in runSpec && 'model' in runSpec)) return undefined;
    try {
      const setup = readRunSpec(runSpec as RunSpec, this.options);
      this.options.say(`Working on ${setup.config.name}.`);
      return setup;
    } catch (error) {
      this.options.warn(`This worker declines a run. ${messageOf(error)}`);
      return messageOf(error);
    }
  }
}
