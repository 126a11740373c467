import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { shoot, writeFrames } from '../frameworks/vision/studio.js';
import { monty } from '../support/command.js';
import { examplesIn, runScriptExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';

const frameOf = (name, azimuth) => shoot([name], 1, { azimuth }).frame;

/** The source of the page's `camera.js`. */
function cameraOf(frames) {
  const shots = frames.map(({ rgb, depth }) => ({
    rgba: [...rgb].flatMap((level, at) => (at % 3 === 2 ? [level, 255] : level)),
    millimetres: [...depth].map((metres) => Math.round(1000 * metres)),
  }));
  return `export async function* camera() { yield* ${JSON.stringify(shots)}; }`;
}

it("runs the vision page's examples, which learn what the command does", async () => {
  const [learning, looping] = examplesIn('docs/vision.md', 'ts');
  const cwd = scratchFolder();
  writeFrames(
    join(cwd, 'carton'),
    [0, 25, 50].map((azimuth) => frameOf('box', azimuth)),
  );
  writeFrames(join(cwd, 'flask'), [frameOf('bottle', 20)]);
  writeFrames(join(cwd, 'table'), [frameOf('box', 35)]);
  expect(await runScriptExample(learning, cwd)).toMatch(/^carton \[/);

  await monty(['learn', 'carton', 'flask', '--hfov', '54.2', '--out', 'same.monty'], { cwd });
  const bytesOf = (name) => readFileSync(join(cwd, name));
  expect(bytesOf('same.monty').equals(bytesOf('objects.monty'))).toBe(true);

  const frames = [frameOf('bottle', 30), frameOf('ball', 30), frameOf('box', 10)];
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(cwd, 'camera.js'), cameraOf(frames));
  expect(await runScriptExample(looping, cwd)).toBe('flask\nunknown\ncarton\n');
});
