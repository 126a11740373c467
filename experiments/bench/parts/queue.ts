import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Connection } from '../../run/queue/connection.js';
import { startMeasured } from '../measured-command.js';
import type { BenchPart } from '../part.js';

/** CPU seconds. */
type Costs = Readonly<Record<'local' | 'run' | 'worker' | 'redis', number>>;

const [FEW, MANY] = [1000, 5000];
const WORKERS = 100;
/** Milliseconds: an episode among ten objects, among 77, and a slow one. */
const EPISODE_LENGTHS = [20, 100, 1000];

export const queue: BenchPart = {
  title: 'The queue',
  method:
    `Episodes of one step, so that little but the overhead is left, are run on a thread and then through Redis on loopback. ` +
    `Each cost is the difference in CPU time between ${MANY} episodes and ${FEW}, which leaves out starting up. ` +
    `The run's own process takes in every result, so it limits how many workers can be kept busy. ` +
    `The figures for ${WORKERS} single-threaded workers follow from these costs, and are not measured; a network is not counted.`,
  async measure({ scratch, progress }) {
    const task = progress.start('Timing the queue', 2);
    const [few, many] = await withRedis(scratch, async (url) => {
      const costs: Costs[] = [];
      await startMeasured([...command(scratch, 1), '--workers', '1']).usage;
      for (const episodes of [FEW, MANY]) {
        costs.push(await costsOf(command(scratch, episodes), url));
        task.advance();
      }
      return costs;
    });
    task.finish();
    const each = (part: keyof Costs): number => (1000 * (many[part] - few[part])) / (MANY - FEW);
    const overhead = each('run') + each('worker') + each('redis') - each('local');
    const serial = Math.max(each('run'), each('redis'));
    const speedUp = (length: number): number =>
      Math.min((WORKERS * length) / (length + Math.max(0, overhead)), length / serial);
    return {
      header: ['Figure', 'Value'],
      rows: [
        ['CPU per episode, without a queue', `${each('local').toFixed(2)} ms`],
        ['With a queue: the worker', `${each('worker').toFixed(2)} ms`],
        ["With a queue: the run's own process", `${each('run').toFixed(2)} ms`],
        ['With a queue: Redis', `${each('redis').toFixed(2)} ms`],
        ["The queue's overhead per episode", `${overhead.toFixed(2)} ms`],
        ['Most episodes a second that one run takes in', (1000 / serial).toFixed(0)],
        ...EPISODE_LENGTHS.map((length) => [
          `Speed-up from ${WORKERS} workers, with episodes of ${length} ms`,
          `${speedUp(length).toFixed(0)}×`,
        ]),
      ],
    };
  },
};

function command(scratch: string, episodes: number): string[] {
  return [
    ...['run', 'demo', '--objects', 'box', '--out', join(scratch, 'run'), '--overwrite'],
    ...['--set', `episodes.epochs=${episodes}`, '--set', 'episodes.maxMatchingSteps=1'],
    // Statistics and the report are written after the workers have finished.
    ...['--set', 'logging.level=silent'],
  ];
}

async function costsOf(run: readonly string[], url: string): Promise<Costs> {
  const local = await startMeasured([...run, '--workers', '1']).usage;
  const before = await redisSeconds(url);
  const worker = startMeasured(['worker', '--queue', url, '--workers', '1']);
  const queued = await startMeasured([...run, '--queue', url]).usage.finally(() => worker.stop());
  return {
    local: local.cpuSeconds,
    run: queued.cpuSeconds,
    worker: (await worker.usage).cpuSeconds,
    redis: (await redisSeconds(url)) - before,
  };
}

async function redisSeconds(url: string): Promise<number> {
  const connection = await Connection.open({ url });
  const info = await connection.redis.info('cpu').finally(() => connection.close());
  return [...info.matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm)].reduce(
    (sum, [, seconds]) => sum + Number(seconds),
    0,
  );
}

/** Starts a server of its own, on a free port. */
async function withRedis<Result>(
  cwd: string,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  const server = spawn(
    'redis-server',
    ['--port', String(port), '--bind', '127.0.0.1', '--save', ''],
    { cwd },
  );
  try {
    await new Promise((resolve, reject) => {
      server.stdout.on('data', (text: Buffer) => text.includes('Ready to accept') && resolve(text));
      for (const event of ['error', 'exit'])
        server.on(event, (cause: unknown) =>
          reject(new Error('redis-server could not be started. Install Redis.', { cause })),
        );
    });
    return await work(`redis://127.0.0.1:${port}`);
  } finally {
    server.kill();
  }
}
