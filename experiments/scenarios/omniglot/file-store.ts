import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, type UnzipFileFilter } from 'fflate';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { isFolder } from '../../io/files/look-up.js';
import { readLimited, unreadable } from '../../io/files/read-file.js';

const LIMITS = { zipMegabytes: 256, fileMegabytes: 1, unpackedMegabytes: 512, entries: 250_000 };
/** A clone of the data set has `python/images_background/Greek/character01/0394_01.png`. */
const MAX_FOLDER_DEPTH = 6;

/** The files under a folder, or inside a zip. */
export interface FileStore {
  readonly path: string;
  /** Below `path`, with forward slashes. */
  readonly names: readonly string[];
  /** Those that are asked for together are unpacked in one pass. */
  read(names: ReadonlySet<string>): Map<string, Uint8Array>;
}

/** A zip; or a folder, followed by each zip in it. Hidden files and macOS's copies are left out. */
export function openStores(path: string): FileStore[] {
  if (!isFolder(path)) return [zipStore(path)];
  const names = listFolder(path);
  const read = (wanted: ReadonlySet<string>): Map<string, Uint8Array> => {
    const spend = budget(path);
    return new Map(
      [...wanted].map((name) => {
        const bytes = readLimited(join(path, name), 'drawing', LIMITS.fileMegabytes);
        spend(name, bytes.length);
        return [name, bytes];
      }),
    );
  };
  const zips = names.filter((name) => /(^|\/)[^/]*(images|strokes)[^/]*\.zip$/i.test(name));
  return [{ path, names, read }, ...zips.map((name) => zipStore(join(path, name)))];
}

const isClutter = (name: string): boolean => /(^|[/\\])(\.[^/\\]|__MACOSX)/.test(name);

function listFolder(root: string): string[] {
  const names: string[] = [];
  let entries = 0;
  const visit = (folder: string, depth: number): void => {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      if (++entries > LIMITS.entries) throw tooManyFiles(root);
      if (isClutter(entry.name)) continue;
      const name = folder + entry.name;
      const target = entry.isSymbolicLink()
        ? statSync(join(root, name), { throwIfNoEntry: false })
        : entry;
      if (!target?.isDirectory()) names.push(name);
      else if (depth < MAX_FOLDER_DEPTH) visit(`${name}/`, depth + 1);
    }
  };
  try {
    visit('', 0);
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(root, error);
  }
  return names.sort();
}

function zipStore(path: string): FileStore {
  const bytes = readLimited(path, 'zip of drawings', LIMITS.zipMegabytes);
  const unzip = (filter: UnzipFileFilter): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter });
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`${path} is not a whole zip (${messageOf(error)}). Download it again.`);
    }
  };
  const names: string[] = [];
  unzip(({ name }) => {
    if (names.push(name) > LIMITS.entries) throw tooManyFiles(path);
    return false;
  });
  return {
    path,
    names: names.filter((name) => !isClutter(name)).sort(),
    read(wanted): Map<string, Uint8Array> {
      const spend = budget(path);
      const files = unzip(({ name, size, originalSize }) => {
        if (wanted.has(name)) spend(name, Math.max(size, originalSize));
        return wanted.has(name);
      });
      return new Map(Object.entries(files));
    },
  };
}

/** Counts the bytes of each file, before it is unpacked. */
function budget(path: string): (name: string, bytes: number) => void {
  let total = 0;
  return (name, bytes) => {
    total += bytes;
    if (bytes > LIMITS.fileMegabytes * 2 ** 20) {
      throw new InputError(
        `${join(path, name)} is larger than the ${LIMITS.fileMegabytes} MB that a drawing may be. Check that it is the right file.`,
      );
    }
    if (total > LIMITS.unpackedMegabytes * 2 ** 20) {
      throw new InputError(
        `The drawings in ${path} come to more than ${LIMITS.unpackedMegabytes} MB. Choose fewer with "omniglot.alphabets".`,
      );
    }
  };
}

function tooManyFiles(path: string): InputError {
  return new InputError(
    `${path} holds more than ${LIMITS.entries} files. Give the folder that holds only the drawings.`,
  );
}
