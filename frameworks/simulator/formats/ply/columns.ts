import { decodeText } from '../../../input/text.js';
import { checkCount, cutShort, damaged, viewOf, type NamedBytes } from '../mesh-files.js';
import { quote } from '../statements.js';
import { HEADER_END, type NumberType, type PlyElement, type PlyHeader } from './header.js';

/** One property of every row of an element. */
export interface Column {
  readonly type: NumberType;
  readonly values: number[];
  /** For a list: row `n` is `values` from `starts[n]` up to `starts[n + 1]`. */
  readonly starts: number[];
}

/** Columns by "element.property", such as "vertex.x". */
export type Columns = ReadonlyMap<string, Column>;

interface NumberSource {
  /** Undefined at the end of the file. */
  next(type: NumberType): number | undefined;
  endRow?(): void;
}

/** Reads the file's body, and keeps the properties whose keys match `wanted`. */
export function readColumns(file: NamedBytes, header: PlyHeader, wanted: RegExp): Columns {
  const source = header.format === 'ascii' ? textNumbers(file) : binaryNumbers(file, header);
  const columns = new Map<string, Column>();
  for (const element of header.elements.filter(({ properties }) => properties.length > 0)) {
    const kept = element.properties.map(({ name, type }) => {
      const key = `${element.name}.${name}`;
      if (wanted.test(key)) columns.set(key, { type, values: [], starts: [0] });
      return columns.get(key);
    });
    readRows(file.path, element, kept, source);
  }
  return columns;
}

function readRows(
  path: string,
  { name, count, properties }: PlyElement,
  columns: readonly (Column | undefined)[],
  source: NumberSource,
): void {
  let row = 0;
  const take = (type: NumberType): number => {
    const value = source.next(type);
    if (value !== undefined) return value;
    throw cutShort(path, `it ends at ${quote(name)} ${row + 1} of ${count}`);
  };
  for (; row < count; row++) {
    for (let at = 0; at < properties.length; at++) {
      const { type, lengthType } = properties[at];
      const column = columns[at];
      const length = lengthType ? take(lengthType) : 1;
      // No list needs more than the six texture coordinates of a triangle.
      if (column && lengthType) checkCount(path, (column.values.length + length) / 6, 'triangles');
      for (let item = 0; item < length; item++) {
        const value = take(type);
        column?.values.push(value);
      }
      if (lengthType) column?.starts.push(column.values.length);
    }
    source.endRow?.();
  }
}

function binaryNumbers({ bytes }: NamedBytes, header: PlyHeader): NumberSource {
  const view = viewOf(bytes);
  const littleEndian = header.format === 'binary_little_endian';
  let end = header.bytes;
  return {
    next(type): number | undefined {
      end += type.bytes;
      return end > bytes.length ? undefined : view[type.getter](end - type.bytes, littleEndian);
    },
  };
}

/** A row ends with its line, since MeshLab can write more numbers there than its header lists. */
function textNumbers({ path, bytes }: NamedBytes): NumberSource {
  const text = decodeText(bytes);
  const words = /\S+/g;
  const end = HEADER_END.exec(text);
  words.lastIndex = end ? end.index + end[0].length : text.length;
  let lineEnd: number | undefined;
  return {
    next(): number | undefined {
      const word = words.exec(text);
      if (!word) return undefined;
      lineEnd ??= text.indexOf('\n', word.index) + 1 || text.length;
      if (word.index >= lineEnd)
        throw damaged(path, 'a line has fewer numbers than the header lists');
      const value = Number(word[0]);
      if (!Number.isNaN(value) || /^[-+]?(nan|inf)/i.test(word[0])) return value;
      throw damaged(path, `${quote(word[0])} is not a number with a point for decimals`);
    },
    endRow(): void {
      words.lastIndex = lineEnd ?? words.lastIndex;
      lineEnd = undefined;
    },
  };
}
