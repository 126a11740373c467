import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError, messageOf } from '../../frameworks/input/input-error.js';

/** Whoever reads the path, even after a crash, finds the whole old file or the whole new one. */
export function writeWhole(path: string, data: string | Uint8Array): void {
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    const file = openSync(temporary, 'wx');
    try {
      writeFileSync(file, data);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new Error(`${path} could not be written: ${messageOf(error)}`, { cause: error });
  }
}

/** Finds out before the work, and not after it, that its result would have nowhere to go. */
export function checkWritable(path: string): void {
  if (existsSync(path) && !statSync(path).isFile())
    throw new InputError(`${path} is not a file. Give the path of a file to write.`);
  let folder = dirname(resolve(path));
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw new InputError(
      `${path} cannot be written, since ${folder} is not a folder. Choose another place.`,
    );
  }
  try {
    accessSync(folder, constants.W_OK);
  } catch {
    throw new InputError(`${folder} may not be written to. Choose another place.`);
  }
}
