import { expect } from 'vitest';
import { decodeImage } from '../../../../experiments/io/meshes/decode-image.js';
import { basisTranscoder, dracoDecoder } from '../../../../experiments/io/meshes/decompressors.js';
import { decodeMesh } from '../../../../frameworks/simulator/formats/mesh-formats.js';
import { ObjectAsset } from '../../../../frameworks/simulator/object-asset.js';

/** Reads the first of `{name: contents}`, which may refer to the others. */
export async function decode(contents, host = {}) {
  const open = (path) =>
    Object.hasOwn(contents, path) ? { path, bytes: Buffer.from(contents[path]) } : undefined;
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const files = { open, warn, decodeImage, basisTranscoder, dracoDecoder, ...host };
  return { ...(await decodeMesh(open(Object.keys(contents)[0]), files)), warnings };
}

/** The colour of the surface nearest to a point in the file's own axes. */
export function colorNear(mesh, place) {
  const asset = new ObjectAsset(mesh);
  const { point, triangle } = asset.closestPoint(
    place.map((value, axis) => value + asset.meshToObject.position[axis]),
  );
  return asset.appearance.at(triangle, point, [0, 0, 9]).color.map(Math.round);
}

export function expectUsable(mesh) {
  const { fileBounds } = new ObjectAsset(mesh);
  const numbers = [...fileBounds.min, ...fileBounds.max, ...colorNear(mesh, [0.3, 0.3, 0])];
  expect(numbers.filter((value) => !Number.isFinite(value))).toEqual([]);
}

/** Text as editors and other systems save it. */
export const SAVED_AS = Object.entries({
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
});
