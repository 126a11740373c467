import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

/** The path of a data set under MONTY_DATA. Without it, the test is skipped and says so. */
export function realData(context, name) {
  const path = process.env.MONTY_DATA && resolve(process.env.MONTY_DATA, name);
  if (!path || !existsSync(path)) context.skip(`needs ${name} under MONTY_DATA`);
  return path;
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'monty-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
