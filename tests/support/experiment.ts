import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished } from 'vitest';
import { mergeLayers } from '../../configs/layers.js';
import { loadConfig } from '../../experiments/io/files/config-files.js';
import { startMonty } from './command.js';
import { scratchFolder } from './files.js';

export const TRAP = fileURLToPath(new URL('trap.mjs', import.meta.url));

/** Twelve short, noisy episodes of two objects that are quick to learn. */
const SMALL = {
  name: 'small',
  objects: { names: ['box', 'can'] },
  episodes: { epochs: 6, maxMatchingSteps: 6 },
  sensor: { noise: { location: 0.001 } },
  pretraining: {
    rotations: [
      [0, 0, 0],
      [90, 0, 0],
    ],
    exploratorySteps: 80,
  },
};

/** A folder with `small.json` in it, in which commands run with the trap as their environment. */
export function laboratory(changes = {}) {
  const folder = scratchFolder();
  const config = mergeLayers(SMALL, { environment: { path: TRAP } }, changes);
  writeFileSync(join(folder, 'small.json'), JSON.stringify(config));
  const log = join(folder, 'trap.log');
  const count = (word) => linesIn(log).filter((line) => line === word).length;
  const start = (words, env = {}) => {
    const args = Array.isArray(words) ? words : words.split(' ');
    const started = startMonty(args, { cwd: folder, env: { TRAP_LOG: log, ...env } });
    onTestFinished(() => void started.child.kill('SIGKILL'));
    let stderr = '';
    started.child.stderr.on('data', (text) => (stderr += text));
    const waitFor = (condition) =>
      until(() => {
        if (condition()) return true;
        if (started.child.exitCode !== null) throw new Error(`It ended early:\n${stderr}`);
        return false;
      });
    return { ...started, waitFor, says: (text) => waitFor(() => stderr.includes(text)) };
  };
  return {
    folder,
    start,
    at: (...names) => join(folder, ...names),
    /** Episodes started, or caught, since the last `forget`. */
    count,
    forget: () => rmSync(log, { force: true }),
    release: () => writeFileSync(`${log}.released`, ''),
    run: (words, env = {}) => start(words, env).finished,
    async succeed(words, env = {}) {
      const result = await start(words, env).finished;
      expect(result, result.stderr).toMatchObject({ code: 0 });
      return result;
    },
    /** Starts a command, and waits until each of its threads is caught in the middle of an episode. */
    async catch(words, after, threads = 1) {
      const before = count('caught');
      const started = start(words, { TRAP_AFTER: String(after) });
      await started.waitFor(() => count('caught') >= before + threads);
      return started;
    },
  };
}

const unbroken = new Map();

/** The results of one inline run that nothing disturbs. Each is made once for a file's tests. */
export async function unbrokenResults(changes = {}, flags = '') {
  const key = JSON.stringify([changes, flags]);
  if (!unbroken.has(key)) {
    const lab = laboratory(changes);
    await lab.succeed(`run small.json --workers 1 --out whole ${flags}`.trim());
    unbroken.set(key, resultsIn(lab.at('whole')));
  }
  return unbroken.get(key);
}

/** For the tests that run in their own process, on its one thread. */
export const smallConfig = (changes = {}) => loadConfig(mergeLayers(SMALL, changes));

export async function until(condition) {
  while (!(await condition())) await setTimeout(20);
}

export function stop({ child, finished }, signal = 'SIGKILL') {
  child.kill(signal);
  return finished;
}

export const linesIn = (path) =>
  existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];

const TIMES = ['time', 'cpu_seconds', 'wall_seconds'];
const timeless = (text) =>
  JSON.parse(text, (key, value) => (TIMES.includes(key) ? undefined : value));

export const jsonLines = (path) => linesIn(path).map(timeless);

export function rowsIn(folder) {
  const file = ['eval_stats.csv', 'train_stats.csv'].find((name) => existsSync(join(folder, name)));
  return timeless(JSON.stringify(parse(readFileSync(join(folder, file)), { columns: true })));
}

/** All of a finished run that does not depend on the clock. */
export function resultsIn(folder) {
  const model = join(folder, 'model.monty');
  return {
    rows: rowsIn(folder),
    summary: timeless(readFileSync(join(folder, 'summary.json'), 'utf8')),
    journal: jsonLines(join(folder, 'episodes.jsonl')),
    trace: jsonLines(join(folder, 'trace.jsonl')),
    detailed: jsonLines(join(folder, 'detailed_run_stats.json')),
    model: existsSync(model) && createHash('sha256').update(readFileSync(model)).digest('hex'),
    report: existsSync(join(folder, 'report.html')),
  };
}
