import { expect } from 'vitest';
import { Random } from '../../frameworks/geometry/random.js';
import { InputError } from '../../frameworks/input/input-error.js';

/** One to three changes: a byte or a digit replaced, a run dropped or repeated, or the end cut off. */
export function mutateBytes(bytes, random) {
  let result = Buffer.from(bytes);
  for (let changes = 1 + random.index(3); changes > 0 && result.length > 0; changes--) {
    const at = random.index(result.length);
    const kind = random.index(10);
    if (kind < 4) result[at] = random.pick([0, 255, 127, random.index(256)]);
    else if (kind < 7) result[at] = random.pick([...Buffer.from('0123456789-e')]);
    else {
      const rest = [at + random.index(9), Math.max(0, at - random.index(9)), result.length];
      result = Buffer.concat([result.subarray(0, at), result.subarray(rest[kind - 7])]);
    }
  }
  return result;
}

/** `attempt` damages a file and reads it. Some attempts must succeed, and the rest be input errors. */
export async function expectResultsOrInputErrors(seed, trials, attempt) {
  const random = new Random('mutations', seed);
  let refused = 0;
  for (let trial = 0; trial < trials; trial++) {
    try {
      await attempt(random);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(trials);
}

export async function expectRefusal(attempt, message) {
  const outcome = Promise.resolve().then(attempt);
  await expect(outcome).rejects.toThrow(InputError);
  await expect(outcome).rejects.toThrow(message);
}
