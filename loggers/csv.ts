import { stringify } from 'csv-stringify/sync';

export interface CsvRow {
  readonly lm_id: string;
}

const tidy = (value: unknown): string =>
  typeof value === 'number' ? String(Number(value.toFixed(6))) : String(value);

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
const line = (cells: readonly unknown[]): string =>
  stringify([cells], {
    cast: {
      number: tidy,
      boolean: (value) => (value ? 'True' : 'False'),
      string: (value) => (/^[=+\-@\t\r]/.test(value) ? `'${value}` : value),
      object: (value) => `[${Object.values(value).map(tidy).join(', ')}]`,
    },
  });

/** A header and the rows, after the unnamed index column that Monty's notebooks expect. */
export function* csvLines(columns: readonly string[], rows: Iterable<CsvRow>): Generator<string> {
  yield line(['', ...columns]);
  for (const row of rows)
    yield line([row.lm_id, ...columns.map((column): unknown => Reflect.get(row, column))]);
}

/** The rows under their own keys. */
export function toCsv(rows: readonly CsvRow[]): string {
  return [...csvLines(Object.keys(rows.at(0) ?? {}), rows)].join('');
}
