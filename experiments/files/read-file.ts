import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../frameworks/input/input-error.js';
import { unreadable } from '../objects/read-file.js';

/** Reads a regular file of at most `megabytes`. @param kind what it should be, for errors */
export function readLimited(path: string, kind: string, megabytes: number): Uint8Array {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new InputError(`${path} is not a file. Give the path of a ${kind}.`);
    if (stats.size > megabytes * 2 ** 20) {
      throw new InputError(
        `${path} is larger than the ${megabytes} MB that a ${kind} may be. Check that it is the right file.`,
      );
    }
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(path, error);
  }
}
