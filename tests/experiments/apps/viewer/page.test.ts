import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { loadConfig } from '../../../../experiments/io/files/config-files.js';
import { saveModel } from '../../../../experiments/io/files/model-files.js';
import { pretrainedModel } from '../../../../experiments/run/pretrain.js';
import { AWKWARD_NAMES } from '../../../loggers/report/runs.js';
import { useChromium } from '../../../support/chromium.js';

import { scratchFolder } from '../../../support/files.js';
import { pyramid, SMALL_DEMO, startViewer } from './viewer.js';

const open = useChromium();

/** Small, and paused from the start, since WebGL in software is dear. */
const openPaused = (context, url) =>
  open(context, url, { viewport: { width: 880, height: 560 }, reducedMotion: 'reduce' });
const until = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();
const arrived = (page) => until(page, '#position', ' of ');

/** The share of the 3D view's pixels that pass a test of their red, green and blue. */
async function shareOfView(page, passes) {
  const { data } = PNG.sync.read(
    await page.screenshot({ clip: await page.locator('#view').boundingBox() }),
  );
  let count = 0;
  for (let at = 0; at < data.length; at += 4)
    if (passes(data[at], data[at + 1], data[at + 2])) count++;
  return count / (data.length / 4);
}

/** The demo's box is the only yellow thing of any size. */
const isYellow = (red, green, blue) => red > 90 && green > 70 && blue < green / 2;

test('an episode can be stepped, scrubbed and played to its answer', async (context) => {
  const url = await startViewer([...SMALL_DEMO, '--episodes', '1,2']);
  const { page, problems } = await openPaused(context, url);
  await arrived(page);
  expect(await page.textContent('#subject strong')).toBe('box');
  expect(await shareOfView(page, isYellow)).toBeGreaterThan(0.02);
  await page.getByLabel('Object', { exact: true }).uncheck();
  expect(await shareOfView(page, isYellow)).toBeLessThan(0.005);

  await page.getByLabel('Step forward').click();
  await until(page, '#position', /^Step 2 /);
  await page.keyboard.press('ArrowLeft');
  await until(page, '#position', /^Step 1 /);
  const last = Number(await page.getAttribute('#scrubber', 'max'));
  await page.locator('#scrubber').fill(String(last - 1));
  await until(page, '#position', `Step ${last} of ${last + 1}`);
  expect(await page.textContent('#verdict h2')).toBe('Belief');

  await page.getByLabel('Play').click();
  await until(page, '#verdict', 'Recognised: box');
  await page.keyboard.press('End');
  expect(await page.locator('#evidence li .name').allTextContents()).toEqual(['box', 'can']);
  expect(await page.textContent('#memory .leader .name')).toBe('box');
  await page.getByLabel('Next recording').click();
  await until(page, '#subject strong', 'can');
  expect(problems).toEqual([]);
});

test('a model of awkward names opens, and a dropped mesh is learned and recognised', async (context) => {
  const config = await loadConfig({ extends: 'demo', objects: { names: ['box'] } });
  const [{ id, objects }] = (await pretrainedModel(config, { workers: 1 })).modules;
  const names = AWKWARD_NAMES.slice(0, 6);
  const path = join(scratchFolder(), 'odd.monty');
  saveModel(path, { modules: [{ id, objects: names.map((name) => ({ ...objects[0], name })) }] });
  const { page, problems } = await openPaused(context, await startViewer([path]));
  await until(page, '#verdict', /\d+ nodes/);
  expect(await page.locator('#playlist option').allTextContents()).toEqual(
    names.map((name) => `Model: ${name}`),
  );
  expect(await shareOfView(page, isYellow)).toBeGreaterThan(0.02);

  const drop = (name, text) =>
    page.evaluate(
      ([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        dispatchEvent(new DragEvent('drop', { dataTransfer }));
      },
      [name, text],
    );
  await drop('<b>.txt', 'hello');
  await until(page, '#notices .error', '<b>.txt is not a mesh');
  await drop('../<i>.obj', pyramid(90));
  await until(page, '#notices', 'read in mm');
  await page.keyboard.press('Home');
  await arrived(page);
  await page.keyboard.press('End');
  await until(page, '#verdict', 'Learned: ../<i>');
  await page.keyboard.press('PageDown');
  await until(page, '#position', /^Step 1 of/);
  await page.keyboard.press('End');
  await until(page, '#verdict', 'Recognised: ../<i>');
  const [leader, ...others] = await page.locator('#evidence li .name').allTextContents();
  expect(leader).toBe('../<i>');
  expect(names).toEqual(expect.arrayContaining(others));
  expect(await page.locator('b, i, img').count()).toBe(0);
  expect(problems).toEqual([]);
});
