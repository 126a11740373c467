import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { hasModelSignature } from '../../../frameworks/memory/model-container.js';
import { decodeModel, encodeModel, type Model } from '../../../frameworks/memory/model-file.js';
import { decodePythonModel } from '../../../frameworks/memory/python-model/python-model.js';
import { isOldTorchFile, isZip } from '../../../frameworks/memory/python-model/torch-archive.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { readLimited } from './read-file.js';
import { writeWhole } from './write-file.js';

const MAX_MEGABYTES = 2000;

/**
 * Reads a model file, or Python Monty's `model.pt`, which has no format version.
 * @throws InputError if the file is missing, or is not a whole, unaltered model
 */
export function loadModel(path: string): Model & { readonly formatVersion: number | null } {
  const bytes = readLimited(path, 'model file', MAX_MEGABYTES);
  if (isOldTorchFile(bytes)) {
    throw new InputError(
      `${path} is in the format of PyTorch before 1.6. Load it and save it again with a later one.`,
    );
  }
  if (!isZip(bytes)) return decodeModel(bytes, path);
  return { ...decodePythonModel(bytes, path), formatVersion: null };
}

/** An existing file is replaced only once the new one is complete. */
export function saveModel(path: string, model: Model): void {
  writeWhole(path, encodeModel(model));
}

/** Whether the file starts as a model does. False if it cannot be read. */
export function isModelFile(path: string): boolean {
  const start = new Uint8Array(8);
  try {
    if (!statSync(path).isFile()) return false;
    const file = openSync(path, 'r');
    readSync(file, start);
    closeSync(file);
  } catch {
    return false;
  }
  return hasModelSignature(start);
}
