import { z } from 'zod';
import { choice, count, section, text } from '../schema-parts.js';

const numbers = z.array(count(999), { error: 'must be a list of numbers, as in [1, 2]' }).min(1);

export const omniglotSchema = section({
  /** Names, or places in the sorted list of them, counted from 0. Null is all. */
  alphabets: z.array(text).min(1).nullable().default(null),
  /** Of each alphabet, where it has them. Null is all. */
  characters: numbers.nullable().default(null),
  /** The one drawing of each character that is learned, and those that are shown. */
  learn: count(999).default(1),
  show: numbers.default([2]),
  /** Whether a drawing is compared only with the characters of its own alphabet. */
  withinAlphabet: z.boolean().default(true),
  /** Pixels. */
  patchSize: z.int().min(4).max(40).default(10),
  sampling: choice(['even', 'recorded']).default('even'),
  /** Points of the pen's path from one observation to the next. */
  step: count(1000).default(3),
  learningStep: count(1000).default(3),
});
