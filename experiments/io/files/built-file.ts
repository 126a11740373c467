import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The path of something that the build has put under dist/, wherever the caller runs from. */
export function builtFile(...steps: readonly string[]): string {
  const manifest = createRequire(import.meta.url).resolve('monty-ts/package.json');
  return join(dirname(manifest), 'dist', ...steps);
}
