import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { evaluate } from '../../experiments/run/evaluate.js';
import { loadConfig } from '../../experiments/io/files/config-files.js';
import { monty } from '../support/command.js';
import { examplesIn, runCommandExample } from '../support/doc-examples.js';
import { realData, scratchFolder } from '../support/files.js';
import { dataSet, saveAll } from '../frameworks/environments/omniglot/pages.js';

const PAGE = 'docs/handwriting.md';

async function run(omniglot, rest = {}) {
  const paths = [saveAll(scratchFolder(), dataSet(['A', 'B']))];
  return evaluate(await loadConfig({ objects: { paths }, omniglot, ...rest }), { workers: 1 });
}

it("reads a user's own drawings on two workers, as the page says", async () => {
  const folder = scratchFolder();
  saveAll(join(folder, 'my-drawings'), dataSet(['Runes']));
  writeFileSync(join(folder, 'runes.yaml'), examplesIn(PAGE, 'yaml')[0]);
  const { stdout, stderr } = await monty(['run', 'runes.yaml', '--workers', '2', '--json'], {
    cwd: folder,
  });
  expect(JSON.parse(stdout || JSON.stringify(stderr))).toMatchObject({
    episodes: 3,
    correct_percent: 100,
    rotation_error_mean: null,
  });
});

it('compares a drawing with its own alphabet, or with all', async () => {
  // The two alphabets are twins, and the first of equals wins.
  const names = ({ answers }) => answers.map((answer) => answer.most_likely_object);
  expect(names(await run({ characters: [2] }))).toEqual(['A_2', 'B_2']);
  expect(names(await run({ characters: [2], withinAlphabet: false }))).toEqual(['A_2', 'A_2']);
  expect(names(await run({ alphabets: [1], characters: [3, 9] }))).toEqual(['B_3']);
});

it('names a setting that the data or the scenario cannot meet', async () => {
  await expect(run({ alphabets: ['Greek'] })).rejects.toThrow(/no alphabet "Greek"/);
  await expect(run({ characters: [9] })).rejects.toThrow(/omniglot.characters/);
  await expect(run({ show: [3] })).rejects.toThrow(/drawing 3 of A_1/);
  await expect(run({}, { task: 'unsupervised' })).rejects.toThrow(/"task" does not apply/);
  await expect(run({}, { task: 'pretrain' })).rejects.toThrow(/learns meshes and not "omniglot"/);
});

it("gets all of Monty's tutorial right", async (context) => {
  realData(context, 'omniglot');
  const tutorial = examplesIn(PAGE, 'sh')[0].split('\n')[1];
  const [printed] = await runCommandExample(
    tutorial.replace('#', '--workers 1 #'),
    scratchFolder(),
  );
  expect(printed).toContain('100.0% correct in 6 episodes');
});

it('reads real characters from one example', async (context) => {
  const paths = [realData(context, 'omniglot')];
  const omniglot = { alphabets: ['Korean'], show: [2] };
  const config = await loadConfig({ extends: 'omniglot_one_shot', objects: { paths }, omniglot });
  const { summary } = await evaluate(config, { workers: 1 });
  expect(summary.episodes).toBe(20);
  expect(summary.correct_percent).toBeGreaterThanOrEqual(70);
});
