import { InputError } from '../../input/input-error.js';
import { printable } from '../../input/text.js';

/** Something is wrong with a statement. {@link forEachStatement} adds the file and the line. */
export class StatementError extends Error {}

/** A word from a file, short and harmless enough for a message. */
export function quote(word: string): string {
  return `"${printable(word.length > 80 ? `${word.slice(0, 80)}…` : word)}"`;
}

/**
 * Visits the statements of an OBJ or MTL file. The keyword is in lower case, and the rest is
 * trimmed.
 */
export function forEachStatement(
  text: string,
  path: string,
  visit: (keyword: string, rest: string) => void,
): void {
  let line = 0;
  let carried = '';
  try {
    for (let start = 0; start <= text.length || carried;) {
      const found = text.indexOf('\n', start);
      const end = found < 0 ? text.length : found;
      const piece = text.slice(start, end).trim();
      start = end + 1;
      line++;
      if (piece.startsWith('#')) continue;
      if (piece.endsWith('\\')) {
        carried += `${piece.slice(0, -1)} `;
        continue;
      }
      const statement = carried ? (carried + piece).trim() : piece;
      carried = '';
      if (statement === '') continue;
      const gap = statement.search(/\s|$/);
      visit(statement.slice(0, gap).toLowerCase(), statement.slice(gap + 1).trimStart());
    }
  } catch (error) {
    if (error instanceof StatementError)
      throw new InputError(`${path}, line ${line}: ${error.message}`);
    throw error;
  }
}

/** The words before any comment; at most `limit` of them. */
export function wordsOf(rest: string, limit: number): string[] {
  const comment = rest.indexOf('#');
  const words = comment < 0 ? rest : rest.slice(0, comment).trimEnd();
  return words === '' ? [] : words.split(/\s+/, limit);
}

export function parseNumber(word: string): number {
  const value = Number(word);
  // Number also reads 0x10, which no exporter means. The bound keeps single precision finite.
  if (Math.abs(value) < 1e30 && value === parseFloat(word)) return value;
  const mend = /^-?\d+,\d+$/.test(word)
    ? 'Write decimals with a point.'
    : 'Mend it, or export the mesh again.';
  throw new StatementError(`${quote(word)} is not a usable number. ${mend}`);
}
