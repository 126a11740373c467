import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../../frameworks/input/input-error.js';
import {
  decodeModel,
  encodeModel,
  type LearnedModule,
  type Model,
} from '../../frameworks/memory/model-file.js';
import type { Progress } from '../../loggers/progress.js';
import { fingerprintCode } from './records/fingerprints.js';
import { loadModel, saveModel } from '../io/files/model-files.js';

/** The model as it would be read back, so that a resumed run writes the same bytes as an unbroken one. */
export const asStored = (model: Model): Model => decodeModel(encodeModel(model), 'A new model');

function cacheFolder(): string {
  const { MONTY_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (MONTY_CACHE) return MONTY_CACHE;
  if (process.platform === 'win32')
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'monty-ts');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'monty-ts');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'monty-ts');
}

/**
 * Learned modules, a file for each. A file is whole or absent, and the same identity always gets
 * the same content, so any number of processes can share a folder without locks.
 */
export class ModelStore {
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** A damaged entry counts as absent. */
  get(identity: string): LearnedModule | undefined {
    try {
      return loadModel(this.pathOf(identity)).modules[0];
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  set(identity: string, module: LearnedModule): void {
    saveModel(this.pathOf(identity), { modules: [module] });
  }

  private pathOf(identity: string): string {
    const key = createHash('sha256').update(fingerprintCode()).update(identity).digest('hex');
    return join(this.folder, `${key.slice(0, 32)}.monty`);
  }
}

/** Pretrained models, a file for each object, so that experiments with objects in common share them. */
export class ModelCache extends ModelStore {
  private readonly progress: Progress;
  private writable: boolean = true;

  constructor(progress: Progress) {
    super(join(cacheFolder(), 'models'));
    this.progress = progress;
  }

  /** A cache that cannot be written slows the next run, but is no reason to stop this one. */
  override set(identity: string, module: LearnedModule): void {
    try {
      if (this.writable) super.set(identity, module);
    } catch (error) {
      this.writable = false;
      this.progress.warn(
        `Models are not being cached; set MONTY_CACHE to another folder. ${messageOf(error)}`,
      );
    }
  }
}
