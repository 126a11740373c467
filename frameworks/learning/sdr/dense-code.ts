import { Random } from '../../geometry/random.js';

/** A stored vector counts in these steps of its standard deviation. */
const UNIT = 2048;

/** The real vector behind an object's SDR, before any learning. It depends on the name alone. */
export function initialVector(object: string, length: number): Int16Array {
  const random = new Random('sdr', object);
  return quantize(Float32Array.from({ length }, () => random.normal()));
}

/** Vectors rest as whole numbers, so that a saved encoder goes on exactly as a running one does. */
export function quantize(vector: Float32Array): Int16Array {
  return Int16Array.from(vector, (value) =>
    Math.max(-32767, Math.min(32767, Math.round(value * UNIT))),
  );
}

export function dequantize(vector: Int16Array): Float32Array {
  return Float32Array.from(vector, (value) => value / UNIT);
}

/** The rising numbers of the `count` largest entries. Of equals, the earlier wins. */
export function largestEntries(vector: ArrayLike<number>, count: number): number[] {
  const kept: number[] = [];
  let lowest = -Infinity;
  for (let at = 0; at < vector.length; at++) {
    const value = vector[at];
    if (value <= lowest) continue;
    let rank = Math.min(kept.length, count - 1);
    for (; rank > 0 && vector[kept[rank - 1]] < value; rank--) kept[rank] = kept[rank - 1];
    kept[rank] = at;
    if (kept.length === count) lowest = vector[kept[count - 1]];
  }
  return kept.sort((a, b) => a - b);
}

/** Base 64 of little-endian pairs of bytes. */
export function vectorToText(vector: Int16Array): string {
  const pairs = Array.from(vector, (value) => String.fromCharCode(value & 255, (value >> 8) & 255));
  return btoa(pairs.join(''));
}

export function vectorFromText(text: string): Int16Array {
  const bytes = atob(text);
  return Int16Array.from(
    { length: bytes.length >> 1 },
    (_, at) => bytes.charCodeAt(2 * at) | (bytes.charCodeAt(2 * at + 1) << 8),
  );
}
