import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../../support/files.js';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const FROZEN = 'tests/fixtures/release-0.1.0';

export const read = (...path) => readFileSync(join(...path), 'utf8');
export const frozen = (name) => JSON.parse(read(ROOT, FROZEN, name));

/** A copy of a folder in which someone has worked with the first release. */
export function project() {
  const folder = scratchFolder();
  cpSync(join(ROOT, FROZEN, 'project'), folder, { recursive: true });
  return folder;
}
