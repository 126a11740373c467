import { toJson } from '../../io/files/write-file.js';
import type { Flags } from './flags.js';

/** A command's result: one JSON value with `--json`, and otherwise paragraphs of text. */
export function print({ json }: Flags, value: unknown, ...paragraphs: readonly string[]): void {
  process.stdout.write(
    json ? toJson(value) : `${paragraphs.filter((text) => text !== '').join('\n\n')}\n`,
  );
}
