import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** All tests share one fresh model cache, so each object is learned once and the user's is left alone. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'monty-cache-'));
  process.env.MONTY_CACHE = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
