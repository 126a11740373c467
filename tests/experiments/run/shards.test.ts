import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadConfig } from '../../../experiments/io/files/config-files.js';
import { loadModel, saveModel } from '../../../experiments/io/files/model-files.js';
import { mergeRuns } from '../../../experiments/run/records/merge.js';
import { runExperiment } from '../../../experiments/run/run-experiment.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { scratchFolder } from '../../support/files.js';
import { jsonLines, resultsIn, rowsIn, smallConfig } from '../../support/experiment.js';

const FIXTURE = fileURLToPath(new URL('../../fixtures/run-v1', import.meta.url));
const CHANGES = { episodes: { epochs: 2 }, logging: { level: 'detailed' } };

function bench() {
  const folder = scratchFolder();
  const at = (...names) => join(folder, ...names);
  const run = async (out, options = {}, changes = {}) => {
    const config = await smallConfig({ ...CHANGES, ...changes });
    return (await runExperiment(config, { out: at(out), workers: 1, ...options })).folder;
  };
  const shard = (index, count, changes = {}, out = `${index}of${count}`) =>
    run(out, { shard: { index, count } }, changes);
  return { at, run, shard };
}

async function refusal(promise) {
  const error = await promise.then(expect.unreachable, (thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

it('merges shards, counted from 0 or from 1, into the whole run', async () => {
  const { at, run, shard } = bench();
  const whole = resultsIn(await run('whole'));
  const [zero, one, two, three] = [
    await shard(0, 3),
    await shard(1, 3),
    await shard(2, 3),
    await shard(3, 3),
  ];
  for (const [out, folders] of [
    ['a', [two, zero, one]],
    ['b', [one, two, three]],
  ])
    expect(resultsIn((await mergeRuns(folders, { out: at(out) })).folder)).toEqual(whole);

  const merging = (...folders) => refusal(mergeRuns(folders, { out: at('refused') }));
  expect(await merging(one, three)).toMatch('Shards are missing: 2/3.');
  expect(await merging(one, two, three, one)).toMatch('are both shard 1/3');
  expect(await merging(zero, one, two, three)).toMatch('are both shard 0/3');
  expect(await merging(one, two, at('whole'))).toMatch('not a shard');
  expect(await merging(one, two, at('nowhere'))).toMatch('is no run folder');
  expect(await merging(one, await shard(2, 4))).toMatch('one of 4 shards, not of 3');
  expect(await merging(one, three, await shard(2, 3, { seed: 1 }, 'other'))).toMatch(
    '"seed" is 1, not 42',
  );
  expect(await refusal(mergeRuns([one, two, three], { out: one, overwrite: true }))).toMatch(
    'one of the shards',
  );
  expect(await refusal(mergeRuns([one, two, three], { out: at('a') }))).toMatch(
    'already holds a run',
  );
  rmSync(join(two, 'episodes.jsonl'));
  expect(await merging(one, two, three)).toMatch('unfinished, with 0 of 1 episodes');
  expect(await refusal(shard(1, 5))).toMatch('more shards than the 4 episodes');
  expect(await refusal(shard(1, 2, { task: 'unsupervised' }))).toMatch('cannot be split');
});

it('gives any episode alone the row that it has in the whole run', async () => {
  const { run } = bench();
  const rows = rowsIn(await run('whole'));
  for (const episode of [3, 0])
    expect(rowsIn(await run(`alone${episode}`, { episodes: [episode] }))).toEqual([rows[episode]]);
});

it('refuses to resume what has changed, and leaves the run as it was', async () => {
  const { at, run } = bench();
  const model = at('model.monty');
  cpSync(join(FIXTURE, 'model.monty'), model);
  writeFileSync(at('plugin.mjs'), 'export default ({ builtIn }) => builtIn();');
  const base = { model, environment: { path: at('plugin.mjs') } };
  const before = resultsIn(await run('run', {}, base));
  const resuming = (changes, options = {}) =>
    refusal(run('run', { resume: true, ...options }, { ...base, ...changes }));
  expect(await resuming({ episodes: { epochs: 3 } })).toMatch('"episodes.epochs" is 3, not 2');
  const [module] = loadModel(model).modules;
  saveModel(at('less.monty'), { modules: [{ ...module, objects: module.objects.slice(1) }] });
  expect(await resuming({ model: at('less.monty') })).toMatch('the model differs');
  expect(await resuming({}, { episodes: [1] })).toMatch('--episodes differs');
  expect(await resuming({}, { shard: { index: 1, count: 2 } })).toMatch('--shard differs');
  expect(await resuming({}, { overwrite: true })).toMatch('Leave one out');
  expect(await resuming({}, { resume: false })).toMatch('already holds a run');
  // The same model will do, wherever it lies.
  await run('run', { resume: true }, { ...base, model: join(FIXTURE, 'model.monty') });
  writeFileSync(at('plugin.mjs'), 'export default ({ builtIn }) => builtIn() ?? 0;');
  expect(await resuming({})).toMatch("a plug-in's code differs");
  expect(resultsIn(at('run'))).toEqual(before);
});

it('resumes and merges folders of format version 1, and refuses a later version', async () => {
  const { at } = bench();
  cpSync(FIXTURE, at(), { recursive: true });
  const shards = [at('finished'), at('interrupted')];
  const kept = shards.flatMap((folder) => jsonLines(join(folder, 'episodes.jsonl')));
  const config = await loadConfig(at('interrupted', 'config.yaml'));
  await runExperiment(config, {
    out: shards[1],
    resume: true,
    shard: { index: 2, count: 2 },
    workers: 1,
  });
  const { folder, summary } = await mergeRuns(shards, { out: at('merged') });
  expect([kept.length, summary.episodes]).toEqual([3, 4]);
  expect(jsonLines(join(folder, 'episodes.jsonl'))).toEqual(expect.arrayContaining(kept));

  const manifest = at('finished', 'run.json');
  writeFileSync(
    manifest,
    readFileSync(manifest, 'utf8').replace('"format_version": 1', '"format_version": 2'),
  );
  expect(await refusal(mergeRuns(shards, { out: at('later') }))).toMatch('Update monty-ts');
});

it('merges damaged shards or refuses them, but never crashes', async () => {
  const { at } = bench();
  cpSync(FIXTURE, at(), { recursive: true });
  const manifest = JSON.parse(readFileSync(at('finished', 'run.json'), 'utf8'));
  const originals = {
    'run.json': Buffer.from(JSON.stringify({ ...manifest, shard: { index: 1, count: 1 } })),
    'episodes.jsonl': readFileSync(at('finished', 'episodes.jsonl')),
    'summary.json': readFileSync(at('finished', 'summary.json')),
  };
  const outcomes = new Set();
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('\0\n"{}[],:-019aez'))),
    { maxLength: 3 },
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(originals)),
    edits,
    async (file, changes) => {
      const bytes = Buffer.from(originals[file]);
      for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
      for (const [name, data] of Object.entries({ ...originals, [file]: bytes }))
        writeFileSync(at('finished', name), data);
      await mergeRuns([at('finished')], { out: at('merged'), overwrite: true }).then(
        ({ summary }) => outcomes.add(summary.episodes),
        (error) => outcomes.add(error instanceof InputError ? 'refused' : error),
      );
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 60 });
  expect(outcomes).toEqual(new Set([2, 'refused']));
});
