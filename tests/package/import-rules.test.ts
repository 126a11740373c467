import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CRUISER = join(ROOT, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs');

/** Each is a file, the file that it imports, and the rule that this breaks. */
const CASES = [
  ['experiments/bench/a', 'experiments/apps/b', null],
  ['experiments/run/c', 'experiments/io/d', null],
  ['experiments/index', 'experiments/run/c', null],
  ['experiments/io/e', 'experiments/scenarios/f', 'experiments-io'],
  ['experiments/scenarios/g', 'experiments/run/c', 'experiments-scenarios'],
  ['experiments/run/h', 'experiments/apps/b', 'experiments-run'],
  ['experiments/apps/i', 'experiments/bench/a', 'experiments-apps'],
  ['experiments/bench/j', 'experiments/index', 'experiments-bench'],
  ['experiments/simulator', 'experiments/bench/a', 'bench-is-not-shipped'],
  ['experiments/loose', 'experiments/io/d', 'unlisted-in-experiments'],
  ['experiments/other/k', 'experiments/io/d', 'unlisted-in-experiments'],
  ['frameworks/learning/l', 'frameworks/simulator/m', 'layer-learning'],
  ['frameworks/vision/n', 'frameworks/environments/o', 'layer-vision'],
];

it('rejects each import that points up the layers, and no other', () => {
  const folder = mkdtempSync(join(tmpdir(), 'monty-imports-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (file, text) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, `${file}.ts`), text);
  };
  for (const [, to] of CASES) write(to, 'export {};');
  for (const [from, to] of CASES)
    write(from, `import './${posix.relative(posix.dirname(from), to)}.js';`);
  for (const file of ['.dependency-cruiser.cjs', 'tsconfig.json'])
    copyFileSync(join(ROOT, file), join(folder, file));

  const args = [CRUISER, '--output-type', 'json', 'experiments', 'frameworks'];
  const { stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  const found = JSON.parse(stdout).summary.violations.map(({ from, rule }) => [from, rule.name]);
  const expected = CASES.flatMap(([from, , rule]) => (rule ? [[`${from}.ts`, rule]] : []));
  expect(found.sort()).toEqual(expected.sort());
});
