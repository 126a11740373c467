import fc from 'fast-check';
import { unitQuaternion } from '../../../frameworks/geometry/rotation.js';
import { normalize } from '../../../frameworks/geometry/vector.js';

/** Steps of a thousandth, so that zeros, ones and ties come up often. */
export const number = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 1000);
export const vector = fc.tuple(number, number, number);
export const direction = vector.filter((v) => v.some(Boolean)).map(normalize);
export const rotation = fc
  .tuple(number, number, number, number)
  .filter((parts) => parts.some(Boolean))
  .map((parts) => unitQuaternion(...parts));
export const pose = fc.record({ position: vector, rotation });

export function forAll(...arbitrariesThenCheck) {
  fc.assert(fc.property(...arbitrariesThenCheck), { seed: 7, numRuns: 200 });
}
