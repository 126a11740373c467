import { z } from 'zod';
import type { Answer, EvalRow, Failure } from '../../../loggers/results.js';

/** How one episode ended: a line of `episodes.jsonl`. */
export type Entry = { readonly episode: number } & (
  { readonly answer: Answer; readonly rows: readonly EvalRow[] } | { readonly failure: Failure }
);

const episode = z.int().nonnegative();

/** Only what a summary cannot do without is checked, since each kind of world adds its own. */
const answer = z.looseObject({
  episode,
  epoch: z.number(),
  primary_performance: z.string(),
  stepwise_performance: z.string(),
  primary_target_object: z.string(),
  most_likely_object: z.string().nullish(),
  rotation_error: z.number().nullish(),
  monty_matching_steps: z.number().nullable(),
  frames: z.number().nullable(),
  time: z.number().nullable(),
});

export const resultShape = z.looseObject({
  answer,
  rows: z.array(z.looseObject({ lm_id: z.string() })),
});

export const failureShape = z.object({
  episode,
  epoch: z.number(),
  object: z.string(),
  message: z.string(),
  stack: z.string().optional(),
});

const entryShape = z.union([
  z.strictObject({ ...resultShape.shape, episode }),
  z.strictObject({ episode, failure: failureShape }),
]);

/** Undefined if the line is damaged. */
export function parseEntry(line: Buffer): Entry | undefined {
  try {
    // A schema's output has its keys in another order, and theirs is that of the columns.
    const value: unknown = JSON.parse(line.toString());
    if (!entryShape.safeParse(value).success) return undefined;
    const entry = value as Entry;
    const inner = 'failure' in entry ? entry.failure : entry.answer;
    return inner.episode === entry.episode ? entry : undefined;
  } catch {
    return undefined;
  }
}
