import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { unwritable } from '../../io/files/write-file.js';

interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Milliseconds since 1970. */
  readonly since: number;
}

/**
 * Keeps a second process on this machine out of a run folder. A lock whose process has died holds
 * nothing. Returns the function that gives it up.
 */
export function lockFolder(folder: string): () => void {
  const path = join(folder, 'run.lock');
  const holder = liveHolder(path);
  if (holder) {
    throw new InputError(
      `${folder} is being written by process ${holder.pid}. Wait for it or stop it; if it is no run, remove ${path}.`,
    );
  }
  try {
    mkdirSync(folder, { recursive: true });
    const own: Holder = { host: hostname(), pid: process.pid, since: Date.now() };
    writeFileSync(path, JSON.stringify(own));
  } catch (error) {
    throw unwritable(path, error);
  }
  const release = (): void => {
    process.off('exit', release);
    rmSync(path, { force: true });
  };
  process.on('exit', release);
  return release;
}

function liveHolder(path: string): Holder | undefined {
  try {
    const holder = JSON.parse(readFileSync(path, 'utf8')) as Holder;
    // After a restart, of the machine or of a container, the number is another process's.
    const current = holder.since > Date.now() - 1000 * uptime() && holder.pid !== process.pid;
    const here = holder.host === hostname() && holder.pid > 0;
    if (!current || !here) return undefined;
    // This sends nothing, and throws if there is no such process.
    process.kill(holder.pid, 0);
    return holder;
  } catch {
    return undefined;
  }
}
