import type { Base64, Points } from '../protocol.js';

export interface PointCloud {
  /** Metres. */
  readonly positions: Float32Array;
  /** Bytes, in sRGB. */
  readonly colors: Uint8Array;
}

export function bytesOf(text: Base64): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export const floatsOf = (text: Base64): Float32Array => new Float32Array(bytesOf(text).buffer);

export function cloudOf({ positions, colors }: Points): PointCloud {
  return { positions: floatsOf(positions), colors: bytesOf(colors) };
}

/** Learned colours were sensed in shade as often as in light, and are shown on a dark ground. */
export const brighten = (byte: number): number => Math.min(255, 28 + 1.3 * byte);
