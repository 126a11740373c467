import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { loadConfig } from '../../experiments/io/files/config-files.js';
import { fromEuler, rotate } from '../../frameworks/geometry/rotation.js';
import { angleBetween, Y_AXIS } from '../../frameworks/geometry/vector.js';
import { useChromium } from '../support/chromium.js';
import { scratchFolder } from '../support/files.js';

const open = useChromium();

test('a browser bundle of the core learns and recognises', async (context) => {
  const { outputFiles, metafile } = await build({
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    entryPoints: ['tests/package/core-in-browser.js'],
    ...{ bundle: true, platform: 'browser', write: false, metafile: true },
  });
  const outside = Object.keys(metafile.inputs).filter(
    (path) => !/^frameworks|^configs|node_modules/.test(path),
  );
  expect(outside).toEqual(['tests/package/core-in-browser.js']);
  const path = join(scratchFolder(), 'blank.html');
  writeFileSync(path, '<!doctype html><title>Core</title>');
  const { page, problems } = await open(context, pathToFileURL(path).href);
  await page.addScriptTag({ content: outputFiles[0].text });
  const [names, euler] = [
    ['can', 'bottle'],
    [20, 50, 70],
  ];
  const { learning } = await loadConfig('demo');
  const verdicts = await page.evaluate(
    (given) => globalThis.learnAndRecognise(...given),
    [learning, names, euler],
  );
  expect(verdicts).toMatchObject(
    names.map((object) => ({ terminalState: 'match', mostLikely: { object } })),
  );
  // Both are solids of revolution, so it is the axis that a few touches fix.
  const axisOf = (rotation) => rotate(rotation, Y_AXIS);
  for (const { objectToBody } of verdicts.map(({ mostLikely }) => mostLikely))
    expect(angleBetween(axisOf(objectToBody.rotation), axisOf(fromEuler(euler)))).toBeLessThan(
      0.15,
    );
  expect(problems).toEqual([]);
});
