import crc32 from 'crc-32';
import { InputError } from '../input/input-error.js';

/*
 * A model file's envelope. Numbers are little-endian.
 *   0  signature, 8 bytes     12  header length, uint32     20  header, UTF-8 JSON
 *   8  format version, uint32 16  file length, uint32           arrays, each 8-byte aligned
 * The last four bytes are the CRC-32 of all before them.
 */

export const FORMAT_VERSION = 1;

/** The high byte and the line ending show a transfer that treated the file as text. */
const SIGNATURE = [0x89, 0x4d, 0x4f, 0x4e, 0x54, 0x59, 0x0d, 0x0a];
const HEADER_START = 20;
const CHECKSUM_BYTES = 4;

export const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

export interface Container {
  readonly formatVersion: number;
  readonly header: unknown;
  readonly payload: Uint8Array;
}

export function hasModelSignature(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, at) => bytes[at] === byte);
}

export function packContainer(header: unknown, arrays: readonly ArrayBufferView[]): Uint8Array {
  const text = new TextEncoder().encode(JSON.stringify(header));
  let end = aligned(HEADER_START + text.length);
  const total = arrays.reduce((sum, array) => sum + aligned(array.byteLength), end);
  const bytes = new Uint8Array(total + CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(SIGNATURE);
  view.setUint32(8, FORMAT_VERSION, true);
  view.setUint32(12, text.length, true);
  view.setUint32(16, bytes.length, true);
  bytes.set(text, HEADER_START);
  for (const { buffer, byteOffset, byteLength } of arrays) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), end);
    end += aligned(byteLength);
  }
  view.setInt32(end, crc32.buf(bytes.subarray(0, end)), true);
  return bytes;
}

export function damaged(file: string, cause: string): InputError {
  return new InputError(`${file} is damaged: ${cause}. Restore a copy, or learn it again.`);
}

export function unpackContainer(bytes: Uint8Array, file: string): Container {
  if (!hasModelSignature(bytes)) {
    throw new InputError(`${file} is not a model file. "monty learn" makes one.`);
  }
  if (bytes.length < HEADER_START + CHECKSUM_BYTES) throw damaged(file, 'it is cut short');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [formatVersion, headerLength, fileLength] = [8, 12, 16].map((at) =>
    view.getUint32(at, true),
  );
  if (bytes.length < fileLength) {
    throw damaged(file, `it is cut short, at ${bytes.length} of ${fileLength} bytes`);
  }
  const end = bytes.length - CHECKSUM_BYTES;
  if (view.getInt32(end, true) !== crc32.buf(bytes.subarray(0, end))) {
    throw damaged(file, 'it was altered, and its checksum does not match');
  }
  if (formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${file} has format version ${formatVersion}, and this monty-ts reads up to ${FORMAT_VERSION}. Update monty-ts.`,
    );
  }
  const text = bytes.subarray(HEADER_START, HEADER_START + headerLength);
  const payload = bytes.subarray(aligned(HEADER_START + headerLength), end);
  try {
    return { formatVersion, payload, header: JSON.parse(new TextDecoder().decode(text)) };
  } catch {
    throw damaged(file, 'its header is not JSON');
  }
}
