import { clamp } from '../geometry/scalar.js';
import type { Vec3 } from '../geometry/vector.js';

export interface Texture {
  readonly width: number;
  readonly height: number;
  /** Red, green and blue bytes, row by row from the top left. */
  readonly rgb: Uint8Array;
}

/** Bilinear, from 0 to 255. (0, 0) is the bottom left corner, and the image repeats. */
export function sampleTexture({ width, height, rgb }: Texture, u: number, v: number): Vec3 {
  const x = (u - Math.floor(u)) * width - 0.5;
  const y = (Math.ceil(v) - v) * height - 0.5;
  const column = Math.floor(x);
  const row = Math.floor(y);
  const across = x - column;
  const down = y - row;
  const left = 3 * (column < 0 ? width - 1 : column);
  const right = 3 * (column + 1 < width ? column + 1 : 0);
  const top = 3 * width * (row < 0 ? height - 1 : row);
  const bottom = 3 * width * (row + 1 < height ? row + 1 : 0);
  const blend = (channel: number): number =>
    (1 - down) * ((1 - across) * rgb[top + left + channel] + across * rgb[top + right + channel]) +
    down * ((1 - across) * rgb[bottom + left + channel] + across * rgb[bottom + right + channel]);
  return [blend(0), blend(1), blend(2)];
}

/** What lies beyond an image's edge. */
export type Wrap = 'repeat' | 'clamp' | 'mirror';

/** Brings a coordinate into an image `size` pixels across, where sampling does not cross an edge. */
export function wrapCoordinate(value: number, size: number, wrap: Wrap = 'repeat'): number {
  if (wrap === 'repeat') return value;
  const inside = wrap === 'clamp' ? value : Math.abs(value - 2 * Math.round(value / 2));
  return clamp(inside, 0.5 / size, 1 - 0.5 / size);
}

/** A linear colour channel as it is displayed (sRGB), from 0 to 1. */
export function toDisplayed(linear: number): number {
  if (linear >= 1) return 1;
  return linear > 0.0031308
    ? 1.055 * linear ** (1 / 2.4) - 0.055
    : 12.92 * Math.max(linear, 0) || 0;
}

/** Drops the transparency of red, green, blue and alpha bytes. */
export function textureFromRgba(width: number, height: number, rgba: ArrayLike<number>): Texture {
  const rgb = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    rgb[to] = rgba[from];
    rgb[to + 1] = rgba[from + 1];
    rgb[to + 2] = rgba[from + 2];
  }
  return { width, height, rgb };
}
