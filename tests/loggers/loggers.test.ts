import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { evaluate } from '../../experiments/run/evaluate.js';
import { loadModel, saveModel } from '../../experiments/io/files/model-files.js';
import { readRunSpec, writeRunSpec } from '../../experiments/run/queue/run-spec.js';
import { runExperiment } from '../../experiments/run/run-experiment.js';
import { scratchFolder } from '../support/files.js';
import { jsonLines, rowsIn, smallConfig } from '../support/experiment.js';

/** Depth noise draws on one stream for all images, so a logger that looked at more would show. */
const NOISY = {
  episodes: { epochs: 1 },
  sensor: { transforms: [{ type: 'depth_noise', sigma: 0.0005 }] },
};

async function run(changes) {
  const out = scratchFolder();
  const { summary } = await runExperiment(await smallConfig(changes), { out, workers: 1 });
  return { out, summary, details: jsonLines(join(out, 'detailed_run_stats.json')) };
}

it('writes what each level asks for, and gives the same results at all of them', async () => {
  const basic = await run(NOISY);
  const silent = await run({ ...NOISY, logging: { level: 'SILENT' } });
  const detailed = await run({ ...NOISY, logging: { level: 'detailed', raw_observations: true } });
  const selective = await run({ ...NOISY, logging: { level: 'selective', episodes: [1] } });
  const always = ['config.yaml', 'episodes.jsonl', 'run.json', 'summary.json'];
  expect(readdirSync(silent.out).sort()).toEqual(always);
  expect(readdirSync(basic.out).sort()).toEqual(
    [...always, 'eval_stats.csv', 'report.html'].sort(),
  );
  const journal = ({ out }) => jsonLines(join(out, 'episodes.jsonl'));
  for (const other of [silent, detailed, selective]) expect(journal(other)).toEqual(journal(basic));

  expect(detailed.details.map((line) => Object.keys(line))).toEqual([['0'], ['1']]);
  const { LM_0, patch, motor_system, target } = detailed.details[1][1];
  expect(target.primary_target_object).toBe('can');
  expect(LM_0.steps).toHaveLength(LM_0.stats.num_steps);
  expect(motor_system.action_sequence).toHaveLength(LM_0.stats.monty_steps);
  expect(Object.keys(LM_0.steps.at(-1).evidences)).toEqual(['box', 'can']);
  // The image's centre is as far from the sensor as the place that was sensed.
  const { step, depth, rgb, sensor_pose } = patch.raw_observations[0];
  const { location } = patch.processed_observations[step];
  expect(depth[32][32]).toBeCloseTo(
    Math.hypot(...location.map((x, axis) => x - sensor_pose.position[axis])),
    2,
  );
  expect([rgb.length, rgb[0].length, rgb[0][0].length]).toEqual([64, 64, 3]);

  expect(selective.details).toHaveLength(1);
  expect(selective.details[0][1].LM_0.steps).toEqual(LM_0.steps.slice(-1));
  expect(selective.details[0][1].patch).not.toHaveProperty('raw_observations');
  await expect(smallConfig({ logging: { rawObservations: true } })).rejects.toThrow(
    'Set "logging.level"',
  );
});

it('asks the modules nothing for logs that are off', async () => {
  const path = join(scratchFolder(), 'watchful.mjs');
  const plugin = `export default ({ builtIn }) => Object.assign(builtIn(), {
    hypotheses() { throw new Error('It was asked.'); } });`;
  writeFileSync(path, plugin);
  const logging = { level: 'detailed', episodes: [1] };
  const { summary } = await run({
    episodes: { epochs: 1 },
    learning: { plugin: { path } },
    logging,
  });
  expect(summary.failures).toEqual([
    { episode: 1, epoch: 0, object: 'can', message: 'It was asked.' },
  ]);
  // The failure counts as wrong, and does not flatter the steps.
  expect(summary.correct_percent).toBeLessThanOrEqual(50);
  expect(summary.matching_steps_mean).toBe(summary.by_object[0].matching_steps_mean);
});

it('carries a series past an episode that throws, which the library call does not hide', async () => {
  const path = join(scratchFolder(), 'fragile.mjs');
  const plugin = `export default ({ builtIn }) => {
    const world = builtIn(), add = world.addObject.bind(world);
    return Object.assign(world, { addObject: (object) => object.name === 'can' ? null.oops : add(object) }); };`;
  writeFileSync(path, plugin);
  const changes = { environment: { path }, episodes: { epochs: 2, exploratorySteps: 30 } };
  const { out } = await run({ ...changes, task: 'unsupervised' });
  expect(rowsIn(out).map((row) => row.primary_performance === 'error')).toEqual([
    false,
    true,
    false,
    true,
  ]);
  expect(loadModel(join(out, 'model.monty')).modules[0].objects[0].labels).toEqual(['box']);
  await expect(
    evaluate(await smallConfig({ ...changes, task: 'unsupervised' }), { workers: 1 }),
  ).rejects.toThrow('oops');
});

const TETRAHEDRON = 'v 0 0 0\nv .1 0 0\nv 0 .08 0\nv 0 0 .06\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';

it('keeps awkward names as plain text in statistics, logs, models and paths', async (context) => {
  if (process.platform === 'win32') context.skip('needs file names with quotes');
  const names = ['<script>', '=1+1', '__proto__', 'a,"b"'];
  const folder = scratchFolder();
  mkdirSync(join(folder, 'meshes'));
  for (const name of names) writeFileSync(join(folder, 'meshes', `${name}.obj`), TETRAHEDRON);
  const objects = { names, paths: [join(folder, 'meshes')] };
  const pretraining = { rotations: [[0, 0, 0]], exploratorySteps: 60 };
  const learned = await run({ objects, pretraining, task: 'pretrain' });
  const quoted = names.with(1, "'=1+1");
  expect(rowsIn(learned.out).map((row) => row.primary_target_object)).toEqual(quoted);

  // No file can be named so, but a model's object can.
  const [module] = loadModel(join(learned.out, 'model.monty')).modules;
  expect(module.objects.map(({ name }) => name)).toEqual(names);
  const model = join(folder, 'model.monty');
  saveModel(model, {
    modules: [{ ...module, objects: [...module.objects, { ...module.objects[0], name: '../x' }] }],
  });
  const { out, summary, details } = await run({
    objects,
    model,
    episodes: { epochs: 1 },
    logging: { level: 'detailed' },
  });
  expect(rowsIn(out).map((row) => row.primary_target_object)).toEqual(quoted);
  expect(summary.by_object.map(({ object }) => object)).toEqual(names);
  expect(Object.keys(details[0][0].LM_0.steps.at(-1).evidences)).toEqual([...names, '../x']);
  expect(readFileSync(join(out, 'eval_stats.csv'), 'utf8')).toContain(',"a,""b""",');
  expect(existsSync(join(out, '../x'))).toBe(false);
});

it("finds a run's meshes on a worker by name and content, wherever they lie", async () => {
  const [here, there] = [scratchFolder(), scratchFolder()];
  for (const folder of [here, there]) writeFileSync(join(folder, 'wedge.obj'), TETRAHEDRON);
  const config = await smallConfig({ task: 'pretrain', objects: { names: null, paths: [here] } });
  const sources = [
    { kind: 'file', name: 'wedge', path: join(here, 'wedge.obj'), units: 'm', up: 'y' },
  ];
  const runSpec = writeRunSpec({ config, sources, model: { modules: [] }, indexes: [] });
  expect(readRunSpec(runSpec, { plugins: [] }).sources).toEqual(sources);
  expect(readRunSpec(runSpec, { plugins: [], data: there }).sources).toMatchObject([
    { path: join(there, 'wedge.obj') },
  ]);
  writeFileSync(join(there, 'wedge.obj'), TETRAHEDRON.replace('.08', '.09'));
  expect(() => readRunSpec(runSpec, { plugins: [], data: there })).toThrow('Its meshes differ');
  const settings = Buffer.from(runSpec.settings.toString().replace(/"code":"./, '"code":"x'));
  expect(() => readRunSpec({ ...runSpec, settings }, { plugins: [] })).toThrow('another version');
});
