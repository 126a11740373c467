import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';

const BLOCK = 512;
/** A YCB scan unpacks to a few tens of megabytes, in fewer than ten files. */
const MAX_UNPACKED_BYTES = 256 * 2 ** 20;
const MAX_FILES = 10_000;

export interface ArchivedFile {
  /** The names on its path, none of which leads out of a folder. */
  readonly steps: readonly string[];
  readonly bytes: Uint8Array;
}

/**
 * The regular files of a `.tgz`. Links and devices are left out.
 * @param name names the archive in errors
 * @throws InputError if it is damaged or too large, or if a path in it leads outside
 */
export function readTgz(bytes: Uint8Array, name: string): ArchivedFile[] {
  const tar = gunzip(bytes, name);
  const files: ArchivedFile[] = [];
  let longPath: string | undefined;
  for (let at = 0; at < tar.length && tar[at] !== 0;) {
    const header = tar.subarray(at, at + BLOCK);
    const size = parseInt(textOf(header, 124, 12), 8);
    const end = at + BLOCK + size;
    if (!hasChecksum(header) || !(size >= 0 && end <= tar.length))
      throw damagedArchive(name, 'a file in it is cut short or garbled');
    const body = tar.subarray(at + BLOCK, end);
    const type = textOf(header, 156, 1);
    if (type === '0' || type === '')
      files.push({ steps: safeSteps(longPath ?? pathOf(header), name), bytes: body });
    if (files.length > MAX_FILES) throw damagedArchive(name, `it has over ${MAX_FILES} files`);
    longPath = longPathIn(type, body);
    at = Math.ceil(end / BLOCK) * BLOCK;
  }
  return files;
}

export function damagedArchive(name: string, cause: string): InputError {
  return new InputError(
    `${name} is not the expected archive: ${cause}. Try again, or give a mirror with --from.`,
  );
}

function gunzip(bytes: Uint8Array, name: string): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_BYTES });
  } catch (error) {
    const tooLarge = `it unpacks to more than ${MAX_UNPACKED_BYTES / 2 ** 20} MB`;
    throw damagedArchive(name, error instanceof RangeError ? tooLarge : messageOf(error));
  }
}

function textOf(bytes: Buffer, start: number, length: number): string {
  return bytes.toString('utf8', start, start + length).split('\0', 1)[0];
}

/** The sum of the header's bytes, with spaces in place of the sum itself. */
function hasChecksum(header: Buffer): boolean {
  const sum = header.reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 32 : byte), 0);
  return sum === parseInt(textOf(header, 148, 8), 8);
}

function pathOf(header: Buffer): string {
  const folder = textOf(header, 257, 6) === 'ustar' ? textOf(header, 345, 155) : '';
  return (folder === '' ? '' : `${folder}/`) + textOf(header, 0, 100);
}

/** GNU and POSIX archives each give a long path in an entry before the file's own. */
function longPathIn(type: string, body: Buffer): string | undefined {
  if (type === 'L') return textOf(body, 0, 4096);
  return type === 'x' ? /^\d+ path=(.*)$/m.exec(textOf(body, 0, 8192))?.[1] : undefined;
}

/** Backslashes and colons lead elsewhere on Windows, which also drops a name's last dots and spaces. */
function safeSteps(path: string, name: string): string[] {
  const steps = path.split('/').filter((step) => step !== '' && step !== '.');
  const leavesFolder = path.startsWith('/') || steps.some((step) => /^[. ]+$|[\\:]/.test(step));
  if (!leavesFolder && steps.length > 0) return steps;
  throw damagedArchive(name, `its path "${path.slice(0, 200)}" leads outside the data folder`);
}
