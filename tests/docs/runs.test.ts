import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { examplesIn, runCommandExample } from '../support/doc-examples.js';
import { startRedis } from '../support/redis.js';
import { jsonLines, laboratory, rowsIn } from '../support/experiment.js';

/** The page's config, cut down so that it is quick. */
function withExampleFiles() {
  const lab = laboratory();
  writeFileSync(lab.at('page.yaml'), examplesIn('docs/runs.md', 'yaml')[0]);
  const { pretraining, episodes } = JSON.parse(readFileSync(lab.at('small.json'), 'utf8'));
  const quick = { extends: 'page.yaml', pretraining, episodes: { ...episodes, epochs: undefined } };
  writeFileSync(lab.at('small.yaml'), JSON.stringify(quick));
  writeFileSync(lab.at('mistakes.mjs'), examplesIn('docs/runs.md', 'js')[0]);
  return lab;
}

it('runs the examples of docs/runs.md, which names every column and summary key', async () => {
  const lab = withExampleFiles();
  const printed = await runCommandExample(examplesIn('docs/runs.md', 'sh').join(''), lab.folder);
  expect(printed[1]).toContain('Possible matches and evidence');
  expect(rowsIn(lab.at('third'))).toEqual([rowsIn(lab.at('first'))[3]]);
  expect(jsonLines(lab.at('logged', 'detailed_run_stats.json')).flatMap(Object.keys)).toEqual([
    '1',
    '3',
  ]);
  expect(printed[3]).toContain('Saw 4 episodes.');

  const page = readFileSync(new URL('../../docs/runs.md', import.meta.url), 'utf8');
  const summary = JSON.parse(readFileSync(lab.at('first', 'summary.json'), 'utf8'));
  const names = Object.keys({ ...rowsIn(lab.at('first'))[0], ...summary });
  expect(names.filter((name) => name !== '' && !page.includes(`\`${name}\``))).toEqual([]);
});

it('runs the examples of docs/many-machines.md', async (context) => {
  const { url } = await startRedis(context);
  const lab = withExampleFiles();
  const [shards, queue] = examplesIn('docs/many-machines.md', 'sh');
  const [worker, run] = queue.replaceAll(/redis:\/\/\S+/g, url).split('\n');
  await runCommandExample(shards, lab.folder);
  lab.start(`${worker.replace('monty ', '')} --workers 2`);
  await runCommandExample(run, lab.folder);
  expect(rowsIn(lab.at('whole'))).toHaveLength(4);
  expect(rowsIn(lab.at('queued'))).toEqual(rowsIn(lab.at('whole')));
});
