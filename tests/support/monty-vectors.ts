import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { realData } from './files.js';

const files = new Map();

/** What Python Monty computed from given inputs. */
export function recorded(context, name) {
  const path = join(realData(context, 'monty-vectors'), `${name}.json.gz`);
  if (!files.has(path)) files.set(path, JSON.parse(gunzipSync(readFileSync(path)).toString()));
  return files.get(path);
}

export function expectNear(actual, expected, tolerance, label) {
  const [ours, theirs] = [actual, expected].map((value) =>
    ArrayBuffer.isView(value) ? [...value] : [value].flat(2),
  );
  expect(ours.length, label).toBe(theirs.length);
  const worst = ours.reduce((most, value, at) => Math.max(most, Math.abs(value - theirs[at])), 0);
  expect(worst, label).toBeLessThanOrEqual(tolerance);
}
