import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { PNG } from 'pngjs';
import { expect, it } from 'vitest';
import * as entryPoint from '../../experiments/simulator.js';
import { vectorAt } from '../../frameworks/geometry/vector.js';
import { generateMesh } from '../../frameworks/simulator/generated/generate-mesh.js';
import { monty } from '../support/command.js';
import { examplesIn, runCommandExample, runScriptExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';
import { boxObj, filesOf, objOf } from '../frameworks/simulator/scene-files.js';

const PAGE = 'docs/simulator.md';
const IMAGES = fileURLToPath(new URL('../../docs/images', import.meta.url));

const generatedObj = (name) =>
  objOf(
    generateMesh(name).parts.flatMap(({ positions }) =>
      Array.from({ length: positions.length / 9 }, (_, at) =>
        [0, 3, 6].map((corner) => vectorAt(positions, 9 * at + corner)),
      ),
    ),
  );

it('the scripts of the simulator page print what they say', async () => {
  const configs = { paths: { '.json': ['configs'] } };
  const at = filesOf({
    'objects/mug.obj': generatedObj('mug'),
    'objects/can.obj': generatedObj('can'),
    'floor.obj': boxObj([-2, -0.1, -2], [2, 0, 2]),
    'configs/floor.stage_config.json': { render_asset: '../floor.obj' },
    'configs/kitchen.scene_instance.json': {
      stage_instance: { template_name: 'floor' },
      object_instances: [{ template_name: 'mug' }],
    },
    'house.scene_dataset_config.json': {
      stages: configs,
      objects: configs,
      scene_instances: configs,
    },
  });
  writeFileSync(at('table.mjs'), examplesIn(PAGE, 'js')[0]);
  for (const script of examplesIn(PAGE, 'ts')) {
    const printed = await runScriptExample(script, at(), { MONTY_CACHE: at('cache') });
    expect(`// ${printed}`).toBe(script.match(/^\/\/ .*\n/m)[0]);
  }
  const [described] = await runCommandExample(examplesIn(PAGE, 'sh')[0], at());
  expect(described).toMatch(
    /render_asset +string +\.\.\/objects\/mug\.obj\n.*user_defined\.tilt +angle +0\.5/s,
  );
}, 300_000);

it('the simulator page names every export', () => {
  const page = readFileSync(join(IMAGES, '../simulator.md'), 'utf8');
  for (const name of Object.keys(entryPoint)) expect(page).toContain(`\`${name}`);
});

it('inspect refuses a config without its render mesh, and warns of what a scene lacks', async () => {
  const at = filesOf({
    'a.object_config.json': { render_asset: 'gone.glb' },
    'a.scene_instance.json': { object_instances: [{ template_name: 'a' }, { template_name: 'a' }] },
  });
  const refused = await monty(['inspect', at('a.object_config.json')]);
  expect(refused).toMatchObject({ code: 2, stdout: '' });
  expect(refused.stderr).toMatch(/^[^\n]*gone\.glb" does not exist[^\n]*\n$/);
  const { stdout } = await monty(['inspect', at('a.scene_instance.json'), '--json']);
  expect(JSON.parse(stdout)).toMatchObject({
    kind: 'scene_instance',
    objects: 2,
    warnings: [expect.stringContaining('gone.glb')],
  });
});

it("the coordinate frames page shows its script's code and pictures", async () => {
  const script = join(IMAGES, 'coordinate-frames.mjs');
  const code = readFileSync(script, 'utf8').replaceAll('\r\n', '\n');
  for (const block of examplesIn('docs/coordinate-frames.md', 'js')) expect(code).toContain(block);
  const folder = scratchFolder();
  await promisify(execFile)(process.execPath, [script, folder]);
  expect(readdirSync(folder)).toHaveLength(7);
  for (const name of readdirSync(folder)) {
    const [made, kept] = [folder, IMAGES].map(
      (each) => PNG.sync.read(readFileSync(join(each, name))).data,
    );
    expect(made.filter((value, at) => Math.abs(value - kept[at]) > 1).length, name).toBeLessThan(
      100,
    );
  }
});
