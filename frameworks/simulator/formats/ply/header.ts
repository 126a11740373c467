import { InputError } from '../../../input/input-error.js';
import { decodeText } from '../../../input/text.js';
import { cutShort, latin1Of, type NamedBytes } from '../mesh-files.js';
import { quote, StatementError } from '../statements.js';

const MAX_HEADER_BYTES = 65_536;
export const HEADER_END = /^[ \t]*end_header[ \t]*(\r\n|\n|\r)/im;

export interface NumberType {
  readonly bytes: number;
  readonly getter: `get${'Int' | 'Uint'}${8 | 16 | 32}` | `getFloat${32 | 64}`;
}

const TYPES = new Map(
  (
    [
      ['char', 'int8', 1, 'getInt8'],
      ['uchar', 'uint8', 1, 'getUint8'],
      ['short', 'int16', 2, 'getInt16'],
      ['ushort', 'uint16', 2, 'getUint16'],
      ['int', 'int32', 4, 'getInt32'],
      ['uint', 'uint32', 4, 'getUint32'],
      ['float', 'float32', 4, 'getFloat32'],
      ['double', 'float64', 8, 'getFloat64'],
    ] as const
  ).flatMap(([name, alias, bytes, getter]): [string, NumberType][] => [
    [name, { bytes, getter }],
    [alias, { bytes, getter }],
  ]),
);

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface PlyProperty {
  readonly name: string;
  readonly type: NumberType;
  /** A list starts with its length. */
  readonly lengthType?: NumberType;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

export interface PlyHeader {
  format: (typeof FORMATS)[number];
  readonly elements: PlyElement[];
  /** From MeshLab's `comment TextureFile` lines. */
  readonly textures: string[];
  /** Where binary data starts. */
  readonly bytes: number;
}

export function readHeader({ path, bytes }: NamedBytes): PlyHeader {
  const found = HEADER_END.exec(latin1Of(bytes, MAX_HEADER_BYTES));
  // Text in UTF-16 has to be decoded before the end of its header can be found.
  const size = found ? found.index + found[0].length : MAX_HEADER_BYTES;
  const text = decodeText(bytes.subarray(0, size));
  if (!/^\s*ply\s/i.test(text))
    throw new InputError(`${path} does not start as a PLY file does. Export the mesh again.`);
  const end = text.search(HEADER_END);
  if (end < 0) throw cutShort(path, 'its header has no end_header line');
  const header: PlyHeader = { format: 'ascii', elements: [], textures: [], bytes: size };
  for (const [number, line] of text.slice(0, end).split('\n').entries()) {
    try {
      readLine(line.trim(), header);
    } catch (error) {
      if (!(error instanceof StatementError)) throw error;
      throw new InputError(`${path}, line ${number + 1}: ${error.message} Export the mesh again.`);
    }
  }
  return header;
}

function readLine(line: string, header: PlyHeader): void {
  const [keyword, first = '', second = '', third = '', fourth = ''] = line
    .toLowerCase()
    .split(/\s+/);
  if (keyword === 'comment' && first === 'texturefile') {
    header.textures.push(line.replace(/^\S+\s+\S+\s*/, ''));
  } else if (keyword === 'format') {
    const format = FORMATS.find((each) => each === first);
    if (!format) throw new StatementError(`${quote(first)} is not a PLY format.`);
    header.format = format;
  } else if (keyword === 'element') {
    if (!/^\d+$/.test(second)) throw new StatementError(`${quote(second)} is not a count.`);
    header.elements.push({ name: first, count: Number(second), properties: [] });
  } else if (keyword === 'property') {
    const element = header.elements.at(-1);
    if (!element) throw new StatementError('a property comes before any element.');
    element.properties.push(
      first === 'list'
        ? { name: fourth, type: typeNamed(third), lengthType: typeNamed(second) }
        : { name: second, type: typeNamed(first) },
    );
  }
}

function typeNamed(name: string): NumberType {
  const type = TYPES.get(name);
  if (type) return type;
  throw new StatementError(`${quote(name)} is not a PLY number type.`);
}
