import type { Redis } from 'ioredis';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';

export interface QueueAddress {
  /** `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
  readonly url: string;
  /** How long to wait for a server that has gone away. Default 60. */
  readonly timeoutSeconds?: number;
}

const DEFAULT_TIMEOUT_SECONDS = 60;
/** A server that was never there is more likely a slip than an outage, so it gets no longer than this. */
const FIRST_CONTACT_SECONDS = 10;
const RETRY_MILLISECONDS = 250;

/** A connection that outlasts a restart of the server, and gives up on one that stays away. */
export class Connection {
  readonly redis: Redis;
  /** The address without its password, for messages. */
  readonly name: string;
  private readonly timeoutSeconds: number;
  private lastError: Error | undefined;
  private closed: boolean = false;
  private failed: boolean = false;

  private constructor(redis: Redis, name: string, timeoutSeconds: number) {
    this.redis = redis;
    this.name = name;
    this.timeoutSeconds = timeoutSeconds;
    redis.on('error', (error: Error) => (this.lastError = error));
    redis.on('ready', () => (this.lastError = undefined));
  }

  /** @throws InputError for a wrong address or password, and Error if nothing answers there */
  static async open(address: QueueAddress, warn?: (message: string) => void): Promise<Connection> {
    const { url, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = address;
    const name = withoutPassword(url);
    const { Redis } = await import('ioredis');
    const redis = new Redis(
      url.trim().replace(/^\w+/, (scheme) => scheme.toLowerCase()),
      {
        lazyConnect: true,
        maxRetriesPerRequest: null,
        // BullMQ's own connections are copies of this one, and give up with it.
        retryStrategy: (): number | null => (connection.closed ? null : RETRY_MILLISECONDS),
        disconnectTimeout: 0,
      },
    );
    const connection: Connection = new Connection(redis, name, timeoutSeconds);
    await connection.greet();
    redis.on('reconnecting', () =>
      warn?.(`Lost Redis at ${name}. Trying again for ${timeoutSeconds} s.`),
    );
    return connection;
  }

  /** False while it is away, and once it has failed. */
  get answering(): boolean {
    return !this.failed && this.redis.status === 'ready';
  }

  /** A command waits for the server to come back. This gives up on it after the timeout. */
  async patiently<Result>(command: Promise<Result>): Promise<Result> {
    try {
      return await within(this.timeoutSeconds, command);
    } catch (cause) {
      this.failed = true;
      throw new Error(`Redis at ${this.name} failed: ${messageOf(cause)}`, { cause });
    }
  }

  close(): void {
    this.closed = true;
    this.redis.disconnect();
  }

  private async greet(): Promise<void> {
    try {
      const seconds = Math.min(FIRST_CONTACT_SECONDS, this.timeoutSeconds);
      await within(
        seconds,
        this.redis.connect().then(() => this.redis.ping()),
      );
      if (this.lastError) throw this.lastError;
    } catch (error) {
      const cause = this.lastError ?? error;
      const reason = (messageOf(cause) || 'connection refused').replace(/\.$/, '');
      this.close();
      if (/^(NOAUTH|WRONGPASS|ERR (AUTH|DB index))/.test(reason)) {
        throw new InputError(
          `Redis at ${this.name} refused us: ${reason}. Check --queue, which is redis://:PASSWORD@HOST:PORT/DATABASE.`,
        );
      }
      throw new Error(
        `Redis cannot be reached at ${this.name}: ${reason}. Check --queue, or start it there with "redis-server".`,
        { cause: error },
      );
    }
  }
}

/** Finds out before pretraining, and not after it, that there is no queue. */
export async function checkQueue(address: QueueAddress): Promise<void> {
  (await Connection.open(address)).close();
}

function withoutPassword(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (
    !url?.hostname ||
    !/^rediss?:$/.test(url.protocol) ||
    !/^(\/\d*)?$/.test(url.pathname) ||
    url.search
  )
    throw new InputError(
      '--queue is not the address of a Redis server. Write it as redis://HOST:PORT.',
    );
  return `${url.protocol}//${url.host}${url.pathname}`;
}

function within<Result>(seconds: number, work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer for ${seconds} s`)), 1000 * seconds);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
