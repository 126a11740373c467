import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { mean } from '../../frameworks/geometry/scalar.js';
import { distance } from '../../frameworks/geometry/vector.js';
import { writeMeshes } from '../support/obj-files.js';
import { monty } from '../support/command.js';
import { examplesIn, runCommandExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const read = (...path) => readFileSync(join(...path), 'utf8');

it('links every page from the README, and every link leads somewhere', () => {
  for (const page of PAGES) expect(read(ROOT, 'README.md')).toContain(`(docs/${page})`);
  for (const page of ['README.md', ...PAGES.map((name) => join('docs', name))]) {
    for (const [, file, anchor] of read(ROOT, page).matchAll(/]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      expect(existsSync(target), `${page} links to ${file}`).toBe(true);
      if (!anchor) continue;
      const slugs = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .trim()
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      expect(slugs, page).toContain(anchor);
    }
  }
});

it('runs the examples of commands', async () => {
  const [list, episode] = await runCommandExample(
    examplesIn('docs/commands.md', 'sh')[0],
    scratchFolder(),
  );
  expect(list).toMatch(/^demo /m);
  expect(episode).toMatch(/Step[^]*match[^]*box +1\/1/);
});

it("runs the README's commands", async () => {
  const cwd = scratchFolder();
  writeMeshes(cwd);
  // The viewer runs until it is stopped, and has tests of its own.
  const block = examplesIn('README.md', 'sh')[1].replace(/^monty view.*/m, '');
  expect((await runCommandExample(block, cwd))[1]).toContain('100.0% correct in 6 episodes');
});

it('runs the examples of configs', async () => {
  const cwd = scratchFolder();
  const [mine, wired] = examplesIn('docs/configs.md', 'yaml');
  writeFileSync(join(cwd, 'mine.yaml'), mine);
  writeFileSync(join(cwd, 'wired.yaml'), wired);
  const [run, config, schema] = await runCommandExample(
    examplesIn('docs/configs.md', 'sh')[0],
    cwd,
  );
  expect(run).toContain('100.0% correct in 2 episodes');
  expect(config).toContain('type: distant');
  expect(JSON.parse(schema).properties).toHaveProperty('extends');
  expect((await monty(['run', 'wired.yaml'], { cwd })).stdout).toContain('100.0% correct');
});

it("runs a user's five plug-ins, on workers too", async () => {
  const cwd = scratchFolder();
  for (const code of examplesIn('docs/extending.md', 'ts'))
    writeFileSync(join(cwd, /^\/\/ (\S+)/.exec(code)[1]), code);
  writeFileSync(join(cwd, 'plugged.yaml'), examplesIn('docs/extending.md', 'yaml')[0]);
  await runCommandExample(examplesIn('docs/extending.md', 'sh')[0], cwd);
  const flags = ['--workers', '1', '--out', 'inline'];
  const { stderr } = await monty(['run', 'plugged.yaml', ...flags], { cwd });
  const rowsOf = (run) =>
    parse(read(cwd, run, 'eval_stats.csv'), { columns: true, bom: true }).map((row) => ({
      ...row,
      time: '',
    }));
  expect(rowsOf('plugged')).toEqual(rowsOf('inline'));
  for (const row of rowsOf('plugged'))
    expect(row).toMatchObject({
      primary_performance: 'correct_mlh',
      monty_steps: '200',
      confidence: '0.5',
    });
  expect(stderr).toContain('Finished with the ball.');
  const steps = read(cwd, 'plugged', 'trace.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const { location, features } = steps.findLast((step) => step.episode === 1).sensors[0];
  expect(features.height).toBeCloseTo(location[1], 1);
  const radii = steps
    .filter((step) => step.episode === 1)
    .map(({ sensors: [{ location }] }) => distance(location, [0, 1.5, 0]));
  // The ball's own radius is 35 mm.
  expect(mean(radii)).toBeCloseTo(0.0385, 3);
});
