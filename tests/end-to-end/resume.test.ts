import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { loadConfig } from '../../experiments/io/files/config-files.js';
import { runExperiment } from '../../experiments/run/run-experiment.js';
import { SILENT } from '../../loggers/progress.js';
import { MAIN } from '../support/command.js';
import {
  laboratory,
  linesIn,
  resultsIn,
  rowsIn,
  stop,
  unbrokenResults,
  until,
} from '../support/experiment.js';

const RESUME = 'run small.json --out broken --resume';

describe('an interrupted evaluation', () => {
  it('ends with the results of an unbroken run, however often and wherever it is stopped', async () => {
    const lab = laboratory({ logging: { level: 'detailed' } });
    const journal = () => linesIn(lab.at('broken', 'episodes.jsonl'));
    const whole = await unbrokenResults({ logging: { level: 'detailed' } }, '--trace --record');
    const again = `${RESUME} --trace --record`;

    await stop(await lab.catch(`${again} --workers 1`, 0));
    expect(journal()).toHaveLength(0);

    const running = await lab.catch(`${again} --workers 1`, 3);
    expect(journal()).toHaveLength(3);
    const rival = await lab.run(again);
    expect(rival.code).toBe(2);
    expect(rival.stderr).toContain(`is being written by process ${running.child.pid}`);
    const interrupted = await stop(running, 'SIGINT');
    expect(interrupted.code).toBe(130);
    expect(interrupted.stderr).toMatch(/Interrupted.*broken.*--resume/);

    const threaded = await lab.catch(`${again} --workers 2`, 2, 2);
    await until(() => journal().length === 7);
    await stop(threaded);
    // What a power cut leaves: an episode's logs without its entry, and lines that stop short.
    appendFileSync(lab.at('broken', 'trace.jsonl'), '{"episode":11,"step":0}\n{"episode":11,"st');
    appendFileSync(lab.at('broken', 'detailed_run_stats.json'), '{"11":{}}\n');
    appendFileSync(lab.at('broken', 'episodes.jsonl'), '\0\0\0\n{"episode":11,"answer":{');

    lab.forget();
    await lab.succeed(`${again} --workers 2`);
    expect(lab.count('started')).toBe(5);
    expect(resultsIn(lab.at('broken'))).toEqual(whole);
    expect(whole.detailed).toHaveLength(12);
    expect(readdirSync(lab.at('broken', 'reproduce_episode_data'))).toHaveLength(12);
  });

  it('survives a full disk, a dead thread and episodes that throw', async (context) => {
    if (process.platform === 'win32') context.skip('needs a limit on the size of files');
    const lab = laboratory();
    const whole = await unbrokenResults();

    // Blocks of 512 bytes, which run out in the middle of the journal.
    const limited = ['-c', 'ulimit -f 32; exec "$@"', 'sh', process.execPath, MAIN];
    const full = spawnSync('sh', [...limited, ...`${RESUME} --workers 1 --quiet`.split(' ')], {
      cwd: lab.folder,
      encoding: 'utf8',
    });
    expect(full.status).toBe(1);
    expect(full.stderr).toMatch(/^error: .*episodes\.jsonl could not be written.*--resume\.\n$/);

    const died = await lab.run(`${RESUME} --workers 2 --quiet`, { TRAP_EXIT: 'can' });
    expect(died.code).toBe(1);
    expect(died.stderr).toMatch(/^error: A worker thread stopped with code 7\..*--resume\.\n$/);

    const threw = await lab.run(`${RESUME} --workers 1 --json`, { TRAP_THROW: 'can' });
    const { failures, episodes } = JSON.parse(threw.stdout);
    const failed = rowsIn(lab.at('broken')).filter((row) => row.primary_performance === 'error');
    expect(threw.code).toBe(1);
    expect(threw.stderr).toContain(`${failures.length} of 12 episodes failed`);
    expect(episodes).toBe(12);
    expect(failed.map((row) => Number(row.episode))).toEqual(failures.map((each) => each.episode));
    expect(failed[0]).toMatchObject({
      primary_target_object: 'can',
      error: 'The can broke, "badly"',
    });
    expect(readFileSync(lab.at('broken', 'episodes.jsonl'), 'utf8')).toContain('trap.mjs');

    lab.forget();
    await lab.succeed(`${RESUME} --workers 1`);
    expect(lab.count('started')).toBe(failures.length);
    expect(resultsIn(lab.at('broken'))).toEqual(whole);
  });

  it('is found again without --out, and exits with 130 from threads too', async () => {
    const lab = laboratory({ name: '../small' });
    mkdirSync(lab.at('runs', '_small'), { recursive: true });
    const running = await lab.catch('run small.json --workers 2', 1, 2);
    expect((await stop(running, 'SIGINT')).code).toBe(130);
    await lab.succeed('run small.json --workers 1 --resume');
    expect(readdirSync(lab.at('runs'))).toEqual(['_small', '_small-2']);
    expect(rowsIn(lab.at('runs', '_small-2'))).toEqual((await unbrokenResults()).rows);
  });
});

describe('an interrupted run whose episodes build on each other', () => {
  const unsupervised = {
    task: 'unsupervised',
    episodes: { epochs: 3, exploratorySteps: 60, maxMatchingSteps: 30 },
  };

  it.for([
    // Two epochs an object: the first object is kept, and the second is begun again.
    { kind: 'pretraining', changes: { task: 'pretrain' }, stops: [3], left: 2 },
    { kind: 'learning without labels', changes: unsupervised, stops: [3], left: 3 },
    // Hypotheses are in no file, so they are rebuilt from the first episode.
    {
      kind: 'a run without resets',
      changes: { episodes: { epochs: 2, reset: false } },
      stops: [2],
      left: 4,
    },
  ])('ends as an unbroken one does: $kind', async ({ changes, stops, left }) => {
    const lab = laboratory(changes);
    const whole = await unbrokenResults(changes);
    for (const after of stops) await stop(await lab.catch(`${RESUME} --workers 1`, after));
    lab.forget();
    await lab.succeed(`${RESUME} --workers 1`);
    expect(lab.count('started')).toBe(left);
    expect(resultsIn(lab.at('broken'))).toEqual(whole);
    expect(existsSync(lab.at('broken', 'run.checkpoints'))).toBe(false);

    // Once it is finished, there is nothing to start.
    const config = await loadConfig(lab.at('small.json'));
    const progress = { ...SILENT, start: vi.fn(SILENT.start) };
    await runExperiment(config, { out: lab.at('broken'), resume: true, workers: 1, progress });
    expect(progress.start.mock.calls.flat()).not.toContain('Running episodes');
    expect(resultsIn(lab.at('broken'))).toEqual(whole);
  });
});

it('lets two runs fill one model cache at once', async () => {
  const lab = laboratory({ episodes: { epochs: 1 } });
  const env = { MONTY_CACHE: lab.at('cache') };
  await Promise.all(
    ['a', 'b'].map((out) => lab.succeed(`run small.json --workers 1 --out ${out}`, env)),
  );
  expect(resultsIn(lab.at('a'))).toEqual(resultsIn(lab.at('b')));
  expect(readdirSync(lab.at('cache', 'models'))).toHaveLength(2);
});
