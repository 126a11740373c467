import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { evaluate, loadConfig, loadModel, runExperiment } from '../../../experiments/index.js';
import { fingerprintCode } from '../../../experiments/run/records/fingerprints.js';
import { decodeModel, encodeModel } from '../../../frameworks/memory/model-file.js';
import { monty } from '../../support/command.js';
import { project, read } from './project.js';

/** Repeats the command that was interrupted. */
async function resume(name, cwd = project()) {
  const out = join(cwd, 'interrupted', name);
  const args = ['run', `${name}.yaml`, '--out', out, '--resume', '--workers', '1'];
  const { code, stderr } = await monty(args, { cwd });
  expect(code, stderr).toBe(0);
  expect(stderr).toContain('Another version of monty-ts began this run');
  return out;
}

it('opens a model of the first release whole, and recognises with it', async () => {
  const cwd = project();
  const bytes = readFileSync(join(cwd, 'things.monty'));
  const model = decodeModel(bytes, 'things');
  const [{ objects }] = model.modules;
  expect(objects.map(({ name }) => name)).toEqual(['box', 'can']);
  for (const { channels, origin } of objects) {
    const [nodes] = channels.values();
    expect([nodes.count, origin.meshToModel.scale]).toEqual([500, 1]);
    expect([...nodes.features.keys()]).toEqual(['hsv', 'principalCurvaturesLog']);
    for (const column of [nodes.locations, nodes.normals, nodes.features.get('hsv').values])
      expect(bytes.includes(new Uint8Array(column.buffer, column.byteOffset, 6000))).toBe(true);
  }
  expect(decodeModel(encodeModel(model), 'again')).toEqual(model);
  const config = await loadConfig(join(cwd, 'evaluation.yaml'));
  expect((await evaluate(config, { model, workers: 1 })).summary.correct_percent).toBe(100);
});

it.each(['evaluation', 'pretraining', 'unsupervised'])(
  'opens its %s config whole',
  async (name) => {
    const folder = join(project(), 'interrupted', name);
    const { config } = JSON.parse(read(folder, 'run.json'));
    expect(await loadConfig(join(folder, 'config.yaml'))).toMatchObject(config);
  },
);

it.each([
  ['evaluation', ['box', 'can', 'box', 'can']],
  ['unsupervised', [null, 'new_object0', 'new_object0']],
])('resumes its interrupted %s run, and keeps the finished episode', async (name, answers) => {
  const cwd = project();
  const finished = read(cwd, 'interrupted', name, 'episodes.jsonl');
  const journal = read(await resume(name, cwd), 'episodes.jsonl');
  expect(journal.slice(0, finished.length)).toBe(finished);
  const entries = journal
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  entries.sort((a, b) => a.episode - b.episode);
  expect(entries.map(({ answer }) => answer.most_likely_object)).toEqual(answers);
});

it('resumes its interrupted pretraining', async () => {
  const out = await resume('pretraining');
  const [{ objects }] = loadModel(join(out, 'model.monty')).modules;
  expect(objects.map(({ name }) => name)).toEqual(['box', 'can']);
});

it('excuses another model only if an update learned it', async () => {
  const cwd = project();
  const out = join(cwd, 'interrupted', 'evaluation');
  const config = await loadConfig(join(cwd, 'evaluation.yaml'));
  const manifest = JSON.parse(read(out, 'run.json'));
  const resumeWith = (code, model) => {
    const inputs = { ...manifest.inputs, model: 'another' };
    writeFileSync(join(out, 'run.json'), JSON.stringify({ ...manifest, inputs, code }));
    return runExperiment({ ...config, model }, { out, resume: true, workers: 1 });
  };
  await expect(resumeWith(fingerprintCode(), null)).rejects.toThrow('the model differs');
  await expect(resumeWith('old', join(cwd, 'things.monty'))).rejects.toThrow('the model differs');
  expect((await resumeWith('old', null)).summary.episodes).toBe(4);
});
