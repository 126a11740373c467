import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, messageOf } from '../../frameworks/input/input-error.js';
import type { LearnedModule } from '../../frameworks/memory/model-file.js';
import type { Progress } from '../../loggers/progress.js';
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
  private readonly progress: Progress;
  private writable: boolean = true;

  constructor(progress: Progress) {
    this.progress = progress;
    const hash = createHash('sha256');
    const root = fileURLToPath(new URL('../..', import.meta.url));
    for (const folder of CODE_FOLDERS.map((name) => join(root, name))) {
      const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
      for (const file of files.filter((name) => /(?<!\.d)\.[jt]s$/.test(name)).sort())
        hash.update(readFileSync(join(folder, file)));
    }
    this.salt = hash.digest('hex');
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

  /** A cache that cannot be written slows the next run, but is no reason to stop this one. */
  set(identity: string, module: LearnedModule): void {
    try {
      if (this.writable) saveModel(this.pathOf(identity), { modules: [module] });
    } catch (error) {
      this.writable = false;
      this.progress.warn(
        `Models are not being cached; set MONTY_CACHE to another folder. ${messageOf(error)}`,
      );
    }
  }

  private pathOf(identity: string): string {
    const key = createHash('sha256').update(this.salt).update(identity).digest('hex');
    return join(this.folder, `${key.slice(0, 32)}.monty`);
  }
}
