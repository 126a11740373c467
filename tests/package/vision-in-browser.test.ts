import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { compose, invert } from '../../frameworks/geometry/pose.js';
import { fromMatrix, rotationBetween } from '../../frameworks/geometry/rotation.js';
import { toDegrees } from '../../frameworks/geometry/scalar.js';
import { APP_HFOV } from '../../frameworks/sensors/frame/frame.js';
import { BODY_TO_CAMERA } from '../../frameworks/vision/frame-recognizer.js';
import { colorPng, shoot } from '../frameworks/vision/studio.js';
import { useChromium } from '../support/chromium.js';
import { scratchFolder } from '../support/files.js';

const PAGE = 'tests/package/vision-in-browser.js';
const open = useChromium();

const sent = ({ frame }) => ({
  png: [...colorPng(frame)],
  millimetres: [...frame.depth].map((metres) => Math.round(1000 * metres)),
  hfov: APP_HFOV,
});

test('a page learns objects from frames, and finds them in new ones', async (context) => {
  const { outputFiles, metafile } = await build({
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    entryPoints: [PAGE],
    ...{ bundle: true, platform: 'browser', write: false, metafile: true },
  });
  expect(metafile.inputs[PAGE].imports).toMatchObject([{ path: 'dist/configs/vision.js' }]);
  expect(Object.keys(metafile.inputs).filter((path) => /\/simulator\//.test(path))).toEqual([]);
  const path = join(scratchFolder(), 'blank.html');
  writeFileSync(path, '<!doctype html><title>Vision</title>');
  const { page, problems } = await open(context, pathToFileURL(path).href);
  await page.addScriptTag({ content: outputFiles[0].text });

  const boxes = [0, 25, 50].map((azimuth) => shoot(['box'], 1, { azimuth }));
  const objects = { box: boxes.map(sent), bottle: [sent(shoot(['bottle'], 1))] };
  const fresh = ['box', 'bottle'].map((name) => shoot([name], 1, { azimuth: 35, distance: 0.5 }));
  const results = await page.evaluate(
    (json) => globalThis.learnAndRecognise(...JSON.parse(json)),
    JSON.stringify([objects, fresh.map(sent)]),
  );
  expect(results.map(({ object }) => object)).toEqual(['box', 'bottle']);
  // The model has the axes of its first frame.
  const truth = compose(BODY_TO_CAMERA, compose(fresh[0].poses[0], invert(boxes[0].poses[0])));
  const error = rotationBetween(fromMatrix(results[0].rotation.flat()), truth.rotation);
  expect(toDegrees(error)).toBeLessThan(8);
  expect(problems).toEqual([]);
});
