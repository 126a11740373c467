import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';
import { scratchFolder } from '../../../support/files.js';

/** A scratch folder holding `{relative path: contents}`. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function plainImage(color) {
  return { width: 8, height: 8, data: Buffer.alloc(256, Uint8Array.from([...color, 255])) };
}

export const plainPng = (color) => PNG.sync.write(plainImage(color));

/** A textured square, 10 cm across. */
export const SQUARE = `mtllib square.mtl
v 0 0 0
v 0.1 0 0
v 0.1 0.1 0
v 0 0.1 0
vt 0 0
vt 1 0
vt 1 1
vt 0 1
vn 0 0 1
usemtl paint
f 1/1/1 2/2/1 3/3/1 4/4/1
`;

export const SQUARE_MTL =
  'newmtl other\nKd 0 0 1\nnewmtl paint\nKd 0.2 0.4 0.6\nmap_Kd paint.png \n';
