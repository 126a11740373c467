import { Random } from '../geometry/random.js';

/**
 * The feature by which a learning module's State names an object: the rising numbers of the on-bits
 * of a sparse code. Two ids are as alike as their overlap.
 */
export const OBJECT_ID = 'objectId';

/** The id of an object with no learned code: two bits that come from its name alone. */
export function plainObjectId(name: string): number[] {
  const random = new Random(OBJECT_ID, name);
  // Single precision, in which features are stored, holds whole numbers up to 2²⁴.
  return [random.index(2 ** 23), 2 ** 23 + random.index(2 ** 23)];
}

/** How many bits two ids share. */
export function overlap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] === b[j]) shared++;
    if (a[i] < b[j]) i++;
    else j++;
  }
  return shared;
}
