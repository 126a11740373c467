import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { decodeText } from '../../../frameworks/input/text.js';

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

/** Says why the file system refused a path. */
export function unreadable(path: string, error: unknown): InputError {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT' || code === 'ENOTDIR')
    return new InputError(`${path} does not exist. Check the path.`);
  if (code === 'EACCES') return new InputError(`${path} may not be read. Check its permissions.`);
  return new InputError(`${path} cannot be read: ${messageOf(error)}`);
}

/** @param warn told if the text may be garbled: which legacy code page a file is in cannot be told */
export function readText(
  path: string,
  kind: string,
  mostMegabytes: number,
  warn: (message: string) => void,
): string {
  const bytes = readLimited(path, kind, mostMegabytes);
  // UTF-16 shows in its zero bytes.
  if (!isUtf8(bytes) && !bytes.includes(0))
    warn(`${path} is not Unicode, so it is read as Windows-1252. Save it as UTF-8.`);
  return decodeText(bytes);
}
