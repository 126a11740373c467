import { z } from 'zod';
import { choice, section } from './schema-parts.js';

/** Monty writes the levels in capitals. */
const lowered = (value: unknown): unknown =>
  typeof value === 'string' ? value.toLowerCase() : value;

const level = choice(['silent', 'basic', 'detailed', 'selective']);
const episode = z.int().nonnegative();

export const loggingSchema = section({
  /** `basic` writes the statistics; `detailed` adds every step, and `selective` each last step. */
  level: z.preprocess<unknown, typeof level, string>(lowered, level).default('basic'),
  /** The episodes to log in detail. Null is all. */
  episodes: z
    .union([z.array(episode), episode.transform((only) => [only])], {
      error: 'must be a list of episode numbers, as in [3, 17]',
    })
    .nullable()
    .default(null),
  /** Whether the details include the sensors' images. */
  rawObservations: z.boolean().default(false),
}).refine(
  ({ level, episodes, rawObservations }) =>
    ['detailed', 'selective'].includes(level) || (episodes === null && !rawObservations),
  '"episodes" and "rawObservations" choose what goes into detailed logs. Set "logging.level" to detailed or selective.',
);
