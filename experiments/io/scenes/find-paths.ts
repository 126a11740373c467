import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isFolder, namesIn } from '../files/look-up.js';

const MAX_PATTERN_LENGTH = 4096;

/** The files with an ending that a path stands for: itself, those in a folder, or those of a glob. */
export function filesAt(pattern: string, ending: string): string[] {
  return expand(pattern)
    .flatMap((path) => (isFolder(path) ? visibleIn(path).map((name) => join(path, name)) : [path]))
    .filter((path) => path.toLowerCase().endsWith(ending.toLowerCase()) && !isFolder(path));
}

/** `*` and `?` stand for characters of one name, in any of the path's steps. */
function expand(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!/[*?]/.test(pattern) || pattern.length > MAX_PATTERN_LENGTH) return [];
  const step = basename(pattern);
  return expand(dirname(pattern)).flatMap((folder) =>
    visibleIn(folder)
      .filter((name) => fits(step.toLowerCase(), name.toLowerCase()))
      .map((name) => join(folder, name)),
  );
}

/** It goes back only to the latest star, so no pattern makes it slow. */
function fits(pattern: string, name: string): boolean {
  let [at, star, resume] = [0, -1, 0];
  for (let read = 0; read < name.length;) {
    if (pattern[at] === '*') [star, resume] = [at++, read];
    else if (pattern[at] === '?' || pattern[at] === name[read]) [at, read] = [at + 1, read + 1];
    else if (star < 0) return false;
    else [at, read] = [star + 1, ++resume];
  }
  return /^\**$/.test(pattern.slice(at));
}

/** Without hidden files, such as the `._` twins that macOS leaves in archives. */
function visibleIn(folder: string): string[] {
  return namesIn(folder).filter((name) => !name.startsWith('.'));
}
