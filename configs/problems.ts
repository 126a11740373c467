import type { z } from 'zod';
import { InputError } from '../frameworks/input/input-error.js';

/** @param path where the value stands in a config @throws InputError for the first key that is wrong */
export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  path: readonly (string | number)[] = [],
  findElsewhere?: (key: string) => string | undefined,
): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const place = [...path, ...issue.path].map(String);
  if (issue.code !== 'unrecognized_keys') {
    const cause = issue.message.replace(/^(Invalid input|Too \w+): /, '');
    throw new InputError(`"${place.join('.')}": ${cause}${/[.?]$/.test(cause) ? '' : '.'}`);
  }
  const [key] = issue.keys;
  const elsewhere = findElsewhere?.(key);
  throw new InputError(
    `there is no key "${[...place, key].join('.')}". ${elsewhere ? `Did you mean "${elsewhere}"?` : issue.message}`,
  );
}
