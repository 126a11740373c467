import { InputError } from '../../../frameworks/input/input-error.js';
import type { NamedBytes } from '../../../frameworks/simulator/formats/mesh-files.js';
import { asBuffer, checkPixelCount, type ValueImage } from './image-values.js';

type Reader = (view: DataView, at: number, littleEndian: boolean) => number;

/** By NumPy's kind and size in bytes. */
const READERS: Readonly<Record<string, Reader | undefined>> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};
const MAX_HEADER_LENGTH = 10_000;

export const isNpy = (bytes: Uint8Array): boolean =>
  asBuffer(bytes).toString('latin1', 0, 6) === '\x93NUMPY';

/** Reads a NumPy array of rows and columns. Axes of length 1 are ignored. */
export function decodeNpy({ path, bytes }: NamedBytes): ValueImage {
  const buffer = asBuffer(bytes);
  const cutShort = (): InputError =>
    new InputError(`${path} is cut short or damaged. Copy or save it again.`);
  if (buffer.length < 12) throw cutShort();
  const start = buffer[6] === 1 ? 10 + buffer.readUInt16LE(8) : 12 + buffer.readUInt32LE(8);
  const header = buffer.toString('latin1', 10, Math.min(start, MAX_HEADER_LENGTH));
  const shape = /'shape':\s*\(([\dL\s,]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number);
  if (!shape) throw cutShort();
  const [, order, kind = ''] = /'descr':\s*'([<>|=])(\w\d+)'/.exec(header) ?? [];
  const read = READERS[kind];
  if (!read)
    throw new InputError(`${path} does not hold plain numbers. Save it as float32 or uint16.`);
  const sides = shape.length > 2 ? shape.filter((side) => side !== 1) : shape;
  if (sides.length !== 2 || sides.includes(0))
    throw new InputError(
      `${path} has the shape (${shape.join(', ')}). Save one number a pixel, as (rows, columns).`,
    );
  const [height, width] = sides;
  checkPixelCount(path, { width, height });
  const size = Number(kind.slice(1));
  if (buffer.length < start + size * width * height) throw cutShort();
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  const byColumn = /'fortran_order':\s*True/.test(header);
  const values = new Float32Array(width * height);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const place = byColumn ? (pixel % width) * height + Math.floor(pixel / width) : pixel;
    values[pixel] = read(view, size * place, order !== '>');
  }
  return {
    width,
    height,
    values,
    type: kind.startsWith('f') ? 'float' : size === 1 ? 'byte' : 'integer',
  };
}

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return NaN;
  return (
    (bits >> 15 ? -1 : 1) *
    (exponent === 0 ? 2 ** -14 * fraction : 2 ** (exponent - 15) * (1 + fraction))
  );
}
