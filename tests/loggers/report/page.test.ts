import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { writeReport } from '../../../experiments/run/report/write-report.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { useChromium } from '../../support/chromium.js';
import { examplesIn, runCommandExample } from '../../support/doc-examples.js';
import { scratchFolder } from '../../support/files.js';
import { SMALL_DEMO, startViewer } from '../../experiments/apps/viewer/viewer.js';
import { AWKWARD_NAMES, row, runFolder } from './runs.js';

const open = useChromium();
const openOffline = (context, path) => open(context, pathToFileURL(path).href, { offline: true });
const column = (section, at) => section.locator(`tbody td:nth-child(${at})`).allTextContents();

/** For each chart, how many of its pixels are in colour. */
const coloredPixels = (page) =>
  page.$$eval('canvas', (canvases) =>
    canvases.map((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        if (Math.abs(data[at] - data[at + 2]) > 80) count++;
      return count;
    }),
  );

test("a real run's report has its figures, and a command that replays an episode", async (context) => {
  const cwd = scratchFolder();
  const [run, report] = examplesIn('docs/watching.md', 'sh')[0].split('\n');
  const [printed] = await runCommandExample(`${run} --workers 1 --json`, cwd);
  const path = join(cwd, 'runs', 'first', 'report.html');
  rmSync(path);
  await runCommandExample(report, cwd);
  const { page, problems } = await openOffline(context, path);
  const correct = page.locator('dl > div', { hasText: 'Correct' }).locator('dd');
  expect(await correct.textContent()).toBe(`${JSON.parse(printed).correct_percent.toFixed(1)}%`);
  expect((await coloredPixels(page)).map((count) => count > 500)).toEqual([true, true, true]);
  const cells = await page
    .locator('[aria-label=Episodes] tbody tr:nth-child(4) td')
    .allTextContents();
  const again = JSON.parse((await runCommandExample(`${cells.at(-1)} --workers 1 --json`, cwd))[0]);
  expect([again.episodes, again.by_object[0].object, again.matching_steps_mean]).toEqual([
    1,
    cells[1],
    Number(cells[4]),
  ]);
  expect(problems).toEqual([]);

  // The docs go on to open this run, and others, in the viewer.
  for (const line of examplesIn('docs/watching.md', 'sh')[1].trim().split('\n')) {
    const args = line
      .replace(/\s+#.*/, '')
      .split(' ')
      .slice(2);
    const url = await startViewer([...args, ...SMALL_DEMO], { cwd });
    expect((await (await fetch(`${url}catalog`)).json()).first).toMatch(/^episode-/);
  }
});

test('awkward names stay plain text', async (context) => {
  const rows = AWKWARD_NAMES.map((name, at) => row(at, name, AWKWARD_NAMES.at(at - 1)));
  const config = { name: `</title>${AWKWARD_NAMES[1]}`, description: '<b>$&</b>' };
  const { page, problems } = await openOffline(
    context,
    await writeReport(runFolder(rows, { config })),
  );
  expect(await page.textContent('h1')).toBe(config.name);
  expect(await page.textContent('header')).toContain('<b>$&</b>');
  expect(await column(page.getByLabel('Objects'), 1)).toEqual(AWKWARD_NAMES);
  expect(await column(page.getByLabel('Episodes'), 3)).toEqual(
    rows.map((each) => each.system_object),
  );
  expect(await page.locator('img, b').count()).toBe(0);
  expect(problems).toEqual([]);
});

test('770 objects and 7,700 episodes can be sorted, filtered and paged', async (context) => {
  const rows = range(7700).map((n) =>
    row(n, `thing${n % 770}`, `thing${n === 4321 ? 0 : n % 770}`),
  );
  const { page, problems } = await openOffline(context, await writeReport(runFolder(rows)));
  const episodes = page.getByLabel('Episodes', { exact: true });
  expect(Math.min(...(await coloredPixels(page)))).toBeGreaterThan(500);
  expect(await column(episodes, 1)).toEqual(range(50).map(String));
  await episodes.getByRole('button', { name: 'Error' }).click({ clickCount: 2 });
  expect((await column(episodes, 1))[0]).toBe('7699');
  await episodes.getByRole('button', { name: 'Next' }).click();
  expect((await column(episodes, 1))[0]).toBe('7649');
  await episodes.getByLabel('Filter').fill('CONFUSED');
  await episodes.getByLabel('Command').selectOption('Watch it');
  expect(await column(episodes, 8)).toEqual([expect.stringMatching(/^monty view .* 4321$/)]);
  expect(problems).toEqual([]);
});
