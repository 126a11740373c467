import { z } from 'zod';
import { suggest } from '../frameworks/input/suggest.js';
import { camelCase } from '../frameworks/input/text.js';

/** A group of keys that refuses any other, and suggests the nearest of its own. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? suggest(issue.keys[0], Object.keys(shape)) : undefined,
  });
}

/** One of some words; the error suggests the nearest. */
export function choice<const Words extends readonly string[]>(
  words: Words,
): z.ZodEnum<z.core.util.ToEnum<Words[number]>> {
  return z.enum(words, {
    error: ({ input }) =>
      `${JSON.stringify(input)} is not allowed. ${suggest(typeof input === 'string' ? input : '', words)}`,
  });
}

/** A list, which may also be written as one text with commas. */
export function listOf<Item extends z.ZodType>(
  item: Item,
): z.ZodType<z.output<Item>[], z.input<Item>[] | string> {
  const split = (value: unknown): unknown => (typeof value === 'string' ? splitList(value) : value);
  return z.preprocess<unknown, z.ZodArray<Item>, z.input<Item>[] | string>(split, z.array(item));
}

function splitList(text: string): string[] {
  return text
    .split(',')
    .map((part) => part.trim())
    .filter((part) => part !== '');
}

/** A name that is also a key elsewhere, and so may be written in either case. */
export function keyName<Name extends z.ZodType>(name: Name): z.ZodType<z.output<Name>, string> {
  return z.preprocess<unknown, Name, string>(
    (value: unknown) => (typeof value === 'string' ? camelCase(value) : value),
    name,
  );
}

/** A name that YAML may have read as a number. */
export const text = z.union([z.string().min(1), z.number().transform(String)], {
  error: 'must be some text',
});
export const positive = z.number().positive();
export const nonNegative = z.number().nonnegative();
export const share = z.number().min(0).max(1);
export const count = (most: number): z.ZodInt => z.int().min(1).max(most);
export const vector = z
  .tuple([z.number(), z.number(), z.number()], { error: 'must be three numbers, as in [0, 90, 0]' })
  .readonly();

/** A user's own part: a file whose default export makes it, and what to pass to that. */
export const plugin = section({
  path: text,
  options: z.record(z.string(), z.json()).default({}),
});
