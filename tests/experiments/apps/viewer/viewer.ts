import { expect, onTestFinished } from 'vitest';
import { startMonty } from '../../../support/command.js';

/** Two objects that the demo's cache holds. */
export const SMALL_DEMO = ['--objects', 'can,box', '--workers', '1'];

/** Starts `monty view`. It ends with the test, unless the caller takes `stop` instead. */
export async function startViewer(args, { cwd = undefined, atEnd = onTestFinished } = {}) {
  const { child, finished } = startMonty(['view', ...args, '--json'], { cwd });
  atEnd(async () => {
    child.kill();
    await finished;
  });
  const printed = new Promise((resolve) => child.stdout.once('data', resolve));
  const first = await Promise.race([printed, finished]);
  expect(first, first.stderr).toBeTypeOf('string');
  return JSON.parse(first).url;
}

/** All of a recording's events. */
export async function watch(url, id) {
  const text = await (await fetch(`${url}shows/${id}`)).text();
  const events = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const all = (kind) => events.filter((event) => event.kind === kind);
  expect(all('error')).toEqual([]);
  return { all, scene: all('scene')[0], frames: all('frame'), outcome: all('outcome')[0] };
}

/** An OBJ file of a lopsided pyramid, which has no symmetry. */
export function pyramid(size) {
  const corners = [
    [0, 0, 0],
    [1, 0, 0],
    [0.2, 0, 0.7],
    [0.1, 0.5, 0.1],
  ];
  const vertices = corners.map((corner) => `v ${corner.map((value) => value * size).join(' ')}\n`);
  return `${vertices.join('')}f 1 2 3\nf 1 4 2\nf 2 4 3\nf 3 4 1\n`;
}
