import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BoxGeometry } from 'three';
import { scratchFolder } from '../../support/files.js';
import { trianglesOf } from './shapes.js';

export const objOf = (triangles) =>
  triangles
    .map((corners) => `${corners.map((at) => `v ${at.join(' ')}\n`).join('')}f -3 -2 -1\n`)
    .join('');

export function boxObj(min, max) {
  const box = new BoxGeometry(...max.map((end, axis) => end - min[axis]));
  return objOf(trianglesOf(box.translate(...max.map((end, axis) => (end + min[axis]) / 2))));
}

/** Writes files, of which those given as objects are JSON. Returns a function from names to paths. */
export function filesOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), raw ? content : JSON.stringify(content));
  }
  return (name = '') => join(folder, name);
}
