import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../frameworks/input/input-error.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import { loadModel, saveModel } from './model-files.js';

/** The code that shapes a model, from the package's root. */
const CODE_FOLDERS = [
  'frameworks',
  'experiments/assembly',
  'experiments/objects',
  'experiments/running',
];

export function cacheFolder(): string {
  const { MONTY_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (MONTY_CACHE) return MONTY_CACHE;
  if (process.platform === 'win32')
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'monty-ts');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'monty-ts');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'monty-ts');
}

/** Pretrained models, a file for each object, so that experiments with objects in common share them. */
export class ModelCache {
  private readonly folder: string = join(cacheFolder(), 'models');
  private readonly salt: string;

  /** @param settings everything in the config that shapes a model */
  constructor(settings: unknown) {
    const hash = createHash('sha256').update(JSON.stringify(settings));
    const root = fileURLToPath(new URL('../..', import.meta.url));
    for (const folder of CODE_FOLDERS.map((name) => join(root, name))) {
      const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
      for (const file of files.filter((name) => /(?<!\.d)\.[jt]s$/.test(name)).sort())
        hash.update(readFileSync(join(folder, file)));
    }
    this.salt = hash.digest('hex');
  }

  /** A damaged entry counts as absent. */
  get(identity: string): Model | undefined {
    try {
      return loadModel(this.pathOf(identity));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  set(identity: string, model: Model): void {
    saveModel(this.pathOf(identity), model);
  }

  private pathOf(identity: string): string {
    const key = createHash('sha256').update(this.salt).update(identity).digest('hex');
    return join(this.folder, `${key.slice(0, 32)}.monty`);
  }
}
