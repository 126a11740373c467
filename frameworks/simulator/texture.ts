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
