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
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { isFolder } from './look-up.js';

type Chunk = string | Uint8Array;

/** The names of files that {@link writeWhole} had not finished when its process died. */
export const UNFINISHED_FILE = /^\.[\da-f-]{36}\.tmp$/;

/** JSON as files and `--json` have it. */
export const toJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Whoever reads the path, even after a crash, finds the whole old file or the whole new one. */
export function writeWhole(path: string, data: Chunk | Iterable<Chunk>): void {
  const chunks = typeof data === 'string' || data instanceof Uint8Array ? [data] : data;
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    const file = openSync(temporary, 'wx');
    try {
      for (const chunk of chunks) writeFileSync(file, chunk);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw unwritable(path, error);
  }
}

export function unwritable(path: string, cause: unknown): Error {
  return new Error(`${path} could not be written: ${messageOf(cause)}`, { cause });
}

/** Finds out before the work, and not after it, that its result would have nowhere to go. */
export function checkWritable(path: string): void {
  if (existsSync(path) && !statSync(path).isFile())
    throw new InputError(`${path} is not a file. Give the path of a file to write.`);
  let folder = dirname(resolve(path));
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  if (!isFolder(folder)) {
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
