import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { LIMITS, type NamedBytes } from '../../../frameworks/simulator/formats/mesh-files.js';
import { isFile, namesIn } from '../files/look-up.js';
import { unreadable } from '../files/read-file.js';

/** No file system takes a longer path. */
const MAX_PATH_LENGTH = 4096;

/** Where Sketchfab's and Gazebo's downloads keep the images that their meshes name without a folder. */
const TEXTURE_FOLDERS = [['textures'], ['..', 'textures'], ['..', 'materials', 'textures']];

/** Reads a mesh, material or image, unless it is too large or is not a regular file. */
export function readAssetFile(path: string): NamedBytes {
  try {
    const stats = statSync(path);
    if (!stats.isFile())
      throw new InputError(`${path} is not a file. Give the path of a mesh file.`);
    if (stats.size > LIMITS.fileBytes) {
      throw new InputError(
        `${path} is larger than ${LIMITS.fileBytes / 2 ** 20} MB. Simplify it or scale it down.`,
      );
    }
    return { path, bytes: readFileSync(path) };
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(path, error);
  }
}

/**
 * Finds the file that another refers to. References are often written on another machine, so
 * case is ignored, and leading folders are dropped one by one until what is left exists.
 */
export function findReferenced(reference: string, fromPath: string): string | undefined {
  if (reference.length > MAX_PATH_LENGTH) return undefined;
  if (isAbsolute(reference) && isFile(reference)) return reference;
  const folder = dirname(fromPath);
  const steps = reference.split('/').filter((step) => step !== '');
  const tails = steps.map((_, dropped) => steps.slice(dropped));
  const elsewhere = TEXTURE_FOLDERS.map((folders) => [...folders, ...steps.slice(-1)]);
  for (const tail of [...tails, ...elsewhere]) {
    const path = followIgnoringCase(folder, tail);
    if (path !== undefined) return path;
  }
  return undefined;
}

function followIgnoringCase(folder: string, steps: readonly string[]): string | undefined {
  const exact = join(folder, ...steps);
  if (isFile(exact)) return exact;
  const fold = (name: string): string => name.normalize().toLowerCase();
  let path = folder;
  for (const step of steps) {
    const names = step === '.' || step === '..' ? [step] : namesIn(path);
    const match = names.includes(step) ? step : names.find((name) => fold(name) === fold(step));
    if (match === undefined) return undefined;
    path = join(path, match);
  }
  return isFile(path) ? path : undefined;
}
