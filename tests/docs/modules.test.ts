import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { resolveConfig } from '../../configs/resolve.js';
import { monty } from '../support/command.js';
import { examplesIn, runCommandExample, runScriptExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';

/** Two generated objects, learned at one rotation, in place of YCB. */
const SMALL =
  '--set objects.dataset=generated --up y --objects mug,bottle --set pretraining.rotations=[[0,0,0]] --workers 1 --json';

async function run(block, folder, flags = '') {
  const shortened = block
    .replaceAll('\\\n', ' ')
    .replace(/^monty run .*/gm, `$& ${SMALL} ${flags}`);
  return runCommandExample(shortened, folder);
}

it('runs the commands of the page on the classic parts', async () => {
  const folder = scratchFolder();
  const [floored, free] = examplesIn('docs/classic.md', 'sh');
  const [surface] = await run(floored, folder, '--set episodes.maxMatchingSteps=40');
  const [distant] = await run(free, folder, '--set episodes.maxMatchingSteps=40');
  for (const printed of [surface, distant]) expect(JSON.parse(printed).correct_percent).toBe(100);
  const { matching_steps_mean, frames_mean } = JSON.parse(surface);
  expect(matching_steps_mean).toBeGreaterThanOrEqual(21);
  expect(frames_mean).toBeGreaterThan(4 * matching_steps_mean);
  expect(readFileSync(join(folder, 'classic.yaml'), 'utf8')).toContain('matcher: classic');
});

it('runs the commands of the page on the other modules', async () => {
  const folder = scratchFolder();
  const printed = await run(
    examplesIn('docs/other-modules.md', 'sh')[0],
    folder,
    '--set pretraining.rotations=[[0,0,0],[35,45,0]]',
  );
  expect(printed.slice(0, 3).map((each) => JSON.parse(each).correct_percent)).toEqual([
    100, 100, 100,
  ]);
  const [{ log }] = JSON.parse(readFileSync(join(folder, 'sdr', 'sdr_log.json'), 'utf8'));
  expect(log.sdrs.map((bits) => bits.length)).toEqual([41, 41]);
});

it('runs the config in which two displacement modules vote', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'votes.yaml'), examplesIn('docs/other-modules.md', 'yaml')[0]);
  const { stdout } = await monty(['run', 'votes.yaml', '--episodes', '0-1', ...SMALL.split(' ')], {
    cwd,
  });
  expect(JSON.parse(stdout)).toMatchObject({ correct_percent: 100, used_mlh_percent: 0 });
});

it('runs the conformance checks as their page shows', async () => {
  const cwd = scratchFolder();
  const files = {
    'package.json': '{ "type": "module" }',
    'my-module.js': `import { FeatureGraphLM } from 'monty-ts';
      export function MyModule(learned) {
        return new FeatureGraphLM(learned);
      }`,
    // It has none of the methods.
    'my-world.js': 'export class MyWorld {}',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const [module, world] = examplesIn('docs/conformance.md', 'js');
  await runScriptExample(module, cwd);
  await expect(runScriptExample(world, cwd)).rejects.toThrow('It lacks reset, step');
});

it("maps Monty's parameters only to config keys that exist", () => {
  const page = readFileSync(new URL('../../docs/from-python-monty.md', import.meta.url), 'utf8');
  const config = {
    ...resolveConfig({ learning: { sdr: {} } }, 'test'),
    omniglot: resolveConfig({ omniglot: {} }, 'test').omniglot,
  };
  const paths = [...page.matchAll(/`(\w+(?:\.\w+)+)[`:]/g)]
    .map((match) => match[1].split('.'))
    .filter(([section]) => section in config && section !== 'model');
  expect(paths.length).toBeGreaterThan(50);
  expect(
    paths.filter((path) => path.reduce((value, key) => value?.[key], config) === undefined),
  ).toEqual([]);
});
