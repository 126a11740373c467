import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { range } from '../../frameworks/geometry/scalar.js';
import { generateMesh } from '../../frameworks/simulator/generated/generate-mesh.js';
import { longestSide } from '../../frameworks/geometry/vector.js';
import { meshBounds } from '../../frameworks/simulator/mesh.js';
import { monty } from '../support/command.js';
import { examplesIn, runCommandExample } from '../support/doc-examples.js';
import { realData, scratchFolder } from '../support/files.js';
import { folderWith } from '../experiments/io/meshes/folders.js';

const PAGE = 'docs/your-own-objects.md';

/** A generated shape without its colours, as a text STL whose longest side is `size`. */
function stlOf(name, size) {
  const mesh = generateMesh(name);
  const factor = size / longestSide(meshBounds(mesh));
  const numbers = mesh.parts.flatMap(({ positions }) => Array.from(positions, (x) => factor * x));
  const vertex = (at) => `vertex ${numbers.slice(3 * at, 3 * at + 3).join(' ')}\n`;
  const facet = (at) =>
    `facet\n${range(3)
      .map((k) => vertex(3 * at + k))
      .join('')}endfacet\n`;
  return `solid\n${range(numbers.length / 9)
    .map(facet)
    .join('')}endsolid\n`;
}

async function run(cwd, ...args) {
  const { code, stdout, stderr } = await monty(
    [...args, '--workers', '1', '--seed', '5', '--json'],
    { cwd },
  );
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

it('learns and recognises objects of 1 cm and 1 m in one model, with no setting', async () => {
  const cwd = folderWith({
    'tiny mug.stl': stlOf('mug', 0.01),
    'huge bottle.stl': stlOf('bottle', 1),
  });
  await run(cwd, 'learn', '.', '--out', 'a.monty');
  expect(await run(cwd, 'eval', '.', '--model', 'a.monty')).toMatchObject({
    episodes: 6,
    correct_percent: 100,
  });
});

it("recognises the OBJ scans with a model of Habitat's files", async (context) => {
  const [habitat, scans] = ['scenes/habitat-configs/ycb', 'ycb'].map((name) =>
    realData(context, name),
  );
  const [cwd, objects] = [scratchFolder(), ['--objects', 'potted_meat_can,c_lego_duplo']];
  await run(cwd, 'learn', habitat, ...objects, '--out', 'a.monty');
  const summary = await run(cwd, 'eval', scans, ...objects, '--up', 'z', '--model', 'a.monty');
  expect(summary.correct_percent).toBe(100);
  expect(summary.rotation_error_median).toBeLessThan(5);
});

it('runs the examples of learning and evaluating', async () => {
  const cwd = folderWith({
    'scans/mug.stl': stlOf('mug', 100),
    'bottle.stl': stlOf('bottle', 0.12),
  });
  const [learning, editing] = examplesIn(PAGE, 'sh');
  expect((await runCommandExample(learning, cwd)).at(-1)).toContain('100.0% correct');
  const { objects } = JSON.parse((await runCommandExample(editing, cwd)).at(-1));
  expect(objects.map(({ name }) => name)).toEqual(['bottle']);
});

it("runs the example of recognising with Python Monty's model", async (context) => {
  const [model, ycb] = ['monty-model/model.pt', 'ycb'].map((name) => realData(context, name));
  const block = examplesIn(PAGE, 'sh').find((each) => each.includes('model.pt'));
  const local = block.replaceAll('model.pt', `"${model}"`).replace('eval ycb', `eval "${ycb}"`);
  const report = (await runCommandExample(local, scratchFolder())).at(-1);
  // This model's mug has hardly any handle, so an episode that begins there may end as unknown.
  expect(Number(/([\d.]+)% correct in 30 episodes/.exec(report)[1])).toBeGreaterThanOrEqual(90);
});

it('inspects a Habitat config, and names the kinds of file for anything else', async () => {
  const cwd = folderWith({ 'a.object_config.json': '{"render_asset": "cubeSolid"}' });
  writeFileSync(join(cwd, 'a.fbx'), 'Kaydara');
  const config = await monty(['inspect', 'a.object_config.json', '--json'], { cwd });
  expect(JSON.parse(config.stdout).kind).toBe('object');
  expect(await monty(['inspect', 'a.fbx'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('.glb, .gltf, .ply, .stl'),
  });
});
