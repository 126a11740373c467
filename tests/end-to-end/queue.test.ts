import { copyFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { freePort, startRedis } from '../support/redis.js';
import {
  laboratory,
  linesIn,
  resultsIn,
  rowsIn,
  stop,
  TRAP,
  unbrokenResults,
  until,
} from '../support/experiment.js';

const CHANGES = { logging: { level: 'selective' } };
const queued = ({ url }) => `run small.json --out queued --resume --queue ${url}`;
const worker = ({ url }, plugin = TRAP) => [
  'worker',
  '--queue',
  url,
  '--workers',
  '1',
  '--allow-plugin',
  plugin,
];

describe('a queue', () => {
  it('counts each episode once while workers join and die, and the run itself is killed', async (context) => {
    const redis = await startRedis(context);
    const lab = laboratory(CHANGES);
    const journal = () => linesIn(lab.at('queued', 'episodes.jsonl'));
    const whole = await unbrokenResults(CHANGES);

    const first = lab.start(queued(redis));
    await first.says('No worker is taking jobs');
    const doomed = await Promise.all([
      lab.catch(worker(redis), 2, 2),
      lab.catch(worker(redis), 3, 2),
    ]);
    await until(() => journal().length === 5);
    expect((await stop(doomed[1], 'SIGINT')).code).toBe(130);
    await stop(first);

    // A worker's own copy of a plug-in will do.
    copyFileSync(TRAP, lab.at('copy.mjs'));
    const second = lab.start(queued(redis));
    await stop(doomed[0]);
    await stop(await lab.catch(worker(redis), 2));
    lab.start(worker(redis, 'copy.mjs'));
    expect(await second.finished).toMatchObject({ code: 0 });
    expect(resultsIn(lab.at('queued'))).toEqual(whole);
  });

  it('recovers when Redis restarts with nothing, and pretrains on its workers', async (context) => {
    const redis = await startRedis(context);
    const lab = laboratory(CHANGES);
    const whole = await unbrokenResults(CHANGES);
    const run = lab.start(queued(redis), { MONTY_CACHE: lab.at('empty'), TRAP_THROW: 'box' });
    // After the four epochs of pretraining, and two episodes.
    await lab.catch(worker(redis), 6);
    await redis.kill();
    await run.says('Lost Redis');
    await redis.start();
    lab.release();
    expect(await run.finished).toMatchObject({ code: 0 });
    expect(resultsIn(lab.at('queued'))).toEqual(whole);
  });

  it('gives up, saying why, on a Redis that stays away or stops answering', async (context) => {
    const [gone, frozen] = [await startRedis(context), await startRedis(context)];
    const lab = laboratory();
    await unbrokenResults(CHANGES);
    const run = lab.start(`${queued(frozen)} --queue-timeout 8`);
    const serving = lab.start([...worker(gone), '--queue-timeout', '8']);
    await Promise.all([run.says('No worker is taking jobs'), serving.says('Taking jobs')]);
    frozen.freeze();
    await gone.kill();
    for (const [{ finished }, { url }] of [
      [run, frozen],
      [serving, gone],
    ]) {
      const { code, stderr } = await finished;
      expect(code).toBe(1);
      expect(stderr).toContain(`error: Redis at ${url} failed: no answer for 8 s`);
    }
  });

  it('is declined by a worker that was not allowed the plug-in, which never runs it', async (context) => {
    const redis = await startRedis(context);
    const lab = laboratory();
    await unbrokenResults(CHANGES);
    writeFileSync(lab.at('trap.mjs'), 'export default () => ({});');
    lab.start(worker(redis, 'trap.mjs'));
    const { code, stderr } = await lab.run(queued(redis));
    expect(code).toBe(2);
    expect(stderr).toMatch(
      /error: The worker on .* may not run the plug-in .*trap\.mjs.*--allow-plugin/,
    );
    expect(lab.count('started')).toBe(0);
  });

  it('records an episode that keeps killing threads as failed, and goes on', async (context) => {
    const redis = await startRedis(context);
    const lab = laboratory({ episodes: { epochs: 1 } });
    const whole = await unbrokenResults(CHANGES);
    lab.start(worker(redis), { TRAP_EXIT: 'can' });
    expect((await lab.run(queued(redis))).code).toBe(1);
    expect(rowsIn(lab.at('queued'))).toMatchObject([
      whole.rows[0],
      { primary_performance: 'error', error: 'A worker thread stopped with code 7.' },
    ]);
  });

  it('names what is wrong with its address, but never the password', async (context) => {
    const { port } = await startRedis(context, ['--requirepass', 'right']);
    const lab = laboratory();
    const closed = `127.0.0.1:${await freePort()}`;
    const cases = [
      [
        `run small.json --queue redis://:hush@${closed}`,
        1,
        `cannot be reached at redis://${closed}`,
      ],
      [`worker --queue redis://:hush@127.0.0.1:${port}`, 2, 'WRONGPASS'],
      [`worker --queue hush@127.0.0.1:${port}`, 2, 'redis://HOST:PORT'],
    ];
    for (const [command, code, text] of cases) {
      const result = await lab.run(command);
      expect(result).toMatchObject({ code, stderr: expect.stringMatching(/^error: .*\n$/) });
      expect(result.stderr).toContain(text);
      expect(result.stderr).not.toContain('hush');
    }
  });
});
