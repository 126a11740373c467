import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { fromEuler } from '../../frameworks/geometry/rotation.js';
import { robotBefore } from '../support/analytic-robot.js';
import { useChromium } from '../support/chromium.js';
import { scratchFolder } from '../support/files.js';

const open = useChromium();

const bundle = (entry) =>
  build({
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    entryPoints: [entry],
    ...{ bundle: true, platform: 'browser', write: false, metafile: true },
  });

test("a page drives a whole Monty with the package's exports alone", async (context) => {
  const entry = 'tests/package/core-in-browser.js';
  const { outputFiles, metafile } = await bundle(entry);
  expect(metafile.inputs[entry].imports.map(({ original }) => original)).toEqual([
    'monty-ts',
    '../support/analytic-robot.js',
  ]);
  const path = join(scratchFolder(), 'blank.html');
  writeFileSync(path, '<!doctype html><title>Core</title>');
  const { page, problems } = await open(context, pathToFileURL(path).href);
  await page.addScriptTag({ content: outputFiles[0].text });
  const names = ['bracket', 'slab'];
  const pose = { position: [0.01, -0.005, 0], rotation: fromEuler([20, 50, 70]) };
  const verdicts = await page.evaluate(
    (given) => globalThis.learnAndRecognise(...given),
    [names, pose],
  );
  expect(verdicts).toMatchObject(
    names.map((object) => ({ terminalState: 'match', mostLikely: { object } })),
  );
  const { objectToBody } = verdicts[0].mostLikely;
  expect(robotBefore('bracket', pose).errorOf(objectToBody)).toBeLessThan(0.005);
  expect(problems).toEqual([]);
});

test('the root entry point loads no simulator, and only light packages', async () => {
  const inputs = Object.keys((await bundle('dist/configs/index.js')).metafile.inputs);
  const packages = inputs.flatMap((path) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? []);
  expect(
    inputs.filter((path) => /^dist\/(frameworks\/simulator\/(?!generated)|experiments)/.test(path)),
  ).toEqual([]);
  expect(packages).toContain('zod');
  expect(packages.filter((name) => /three|@dimforge|recast|@gltf|bullmq|yaml/.test(name))).toEqual(
    [],
  );
});
