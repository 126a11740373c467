import { PNG } from 'pngjs';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { damagedImage, type NamedBytes } from '../../../frameworks/simulator/formats/mesh-files.js';

const MAX_PIXELS = 4096 * 4096;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** One number a pixel, row by row. */
export interface ValueImage extends Size {
  readonly values: ArrayLike<number>;
  readonly type: 'byte' | 'integer' | 'float';
}

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const isPng = (bytes: Uint8Array): boolean =>
  asBuffer(bytes).toString('latin1', 0, 4) === '\x89PNG';

export const isJpeg = (bytes: Uint8Array): boolean => bytes[0] === 0xff && bytes[1] === 0xd8;

export function checkPixelCount(path: string, { width, height }: Size): void {
  if (width * height > MAX_PIXELS)
    throw new InputError(
      `${path} is ${width} × ${height}, and a frame may have ${MAX_PIXELS} pixels (4096 × 4096). Scale it down.`,
    );
}

/** Refuses a PNG or JPEG that is too large or cut short, before anything is decoded. */
export function checkImageFile({ path, bytes }: NamedBytes): void {
  const buffer = asBuffer(bytes);
  if (isPng(bytes)) {
    if (buffer.length < 24 || !buffer.includes('IEND')) throw damagedImage(path, 'it is cut short');
    checkPixelCount(path, { width: buffer.readUInt32BE(16), height: buffer.readUInt32BE(20) });
    return;
  }
  for (
    let at = 2;
    at + 9 <= buffer.length && buffer[at] === 0xff;
    at += 2 + buffer.readUInt16BE(at + 2)
  ) {
    const startsFrame = buffer[at + 1] >= 0xc0 && buffer[at + 1] <= 0xc2;
    if (startsFrame)
      checkPixelCount(path, {
        width: buffer.readUInt16BE(at + 7),
        height: buffer.readUInt16BE(at + 5),
      });
  }
}

/** A pixel's grey level or palette index; or, if it has a colour, 0xRRGGBB. */
export function decodePngValues(file: NamedBytes): ValueImage {
  checkImageFile(file);
  const buffer = asBuffer(file.bytes);
  let png: ReturnType<typeof PNG.sync.read>;
  try {
    png = PNG.sync.read(buffer.subarray(0, buffer.lastIndexOf('IEND') + 8), { skipRescale: true });
  } catch (error) {
    throw damagedImage(file.path, messageOf(error));
  }
  const { width, height, data, depth } = png;
  const pack = (red: number, green: number, blue: number): number =>
    red === green && green === blue ? red : (red << 16) | (green << 8) | blue;
  const palette: unknown = png.palette;
  const entries = Array.isArray(palette) ? (palette as number[][]) : [];
  const indexes = new Map(
    entries.map(([r, g, b], index) => [pack(r, g, b), index] as const).reverse(),
  );
  const values = new Uint32Array(width * height);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const value =
      data[4 * pixel + 3] === 0
        ? 0
        : pack(data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2]);
    values[pixel] = entries.length > 0 ? (indexes.get(value) ?? 0) : value;
  }
  return { width, height, values, type: depth === 16 ? 'integer' : 'byte' };
}
