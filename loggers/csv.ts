import { stringify } from 'csv-stringify/sync';

const tidy = (value: number): string => String(Number(value.toFixed(6)));

/**
 * The rows under their own keys, after the unnamed index column that Monty's notebooks expect.
 * Text that a spreadsheet would run as a formula gets a leading apostrophe.
 */
export function toCsv(rows: readonly { readonly lm_id: string }[]): string {
  const records = rows.map((row): unknown[] => [row.lm_id, ...Object.values(row)]);
  return stringify([['', ...Object.keys(rows.at(0) ?? {})], ...records], {
    cast: {
      number: tidy,
      boolean: (value) => (value ? 'True' : 'False'),
      string: (value) => (/^[=+\-@\t\r]/.test(value) ? `'${value}` : value),
      object: (value) => `[${(Object.values(value) as number[]).map(tidy).join(', ')}]`,
    },
  });
}
