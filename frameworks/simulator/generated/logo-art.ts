import type { Vec3 } from '../../geometry/vector.js';
import type { Texture } from '../texture.js';
import type { Logo, LogoDesign } from './logo-set.js';
import { paintTexture } from './solids.js';

/** Millimetres along a surface from the badge's centre: to the right, and up. */
export type BadgePoint = readonly [right: number, up: number];

/** Millimetres. A decal is a square of paint with the badge in its middle. */
export const DECAL_SIDE = 64;
const DECAL_TEXELS = 256;

const BADGE_WIDTH = 32;
const BADGE_HEIGHT = 22;

export const BADGE_BLUE: Vec3 = [25, 60, 205];
const YELLOW: Vec3 = [250, 210, 20];
const RED: Vec3 = [220, 30, 30];
const GREEN: Vec3 = [30, 200, 70];
const MAGENTA: Vec3 = [225, 35, 190];

/** No turn or mirror maps either onto itself, so a logo shows its whole pose. */
const DESIGNS: Readonly<Record<LogoDesign, (right: number, up: number) => Vec3>> = {
  sun(right, up): Vec3 {
    if ((right + 8) ** 2 + (up - 2.5) ** 2 < 7 ** 2) return YELLOW;
    return right > 2 && up < -2 ? RED : BADGE_BLUE;
  },
  wave(right, up): Vec3 {
    const middle = 3.5 * Math.sin((2 * Math.PI * (right + 16)) / 28) - 3.5;
    if (Math.abs(up - middle) < 4) return GREEN;
    return right > -1 && right < 10 && up > 3 ? MAGENTA : BADGE_BLUE;
  },
};

/** Millimetres, as the badge lies. */
export function badgeSize({ lie }: Logo): readonly [width: number, height: number] {
  return lie === 'vert' ? [BADGE_HEIGHT, BADGE_WIDTH] : [BADGE_WIDTH, BADGE_HEIGHT];
}

/** @param surround the colour around the badge, in bytes */
export function paintDecal({ design, lie }: Logo, surround: Vec3): Texture {
  return paintTexture(DECAL_TEXELS, (u, v) => {
    const right = DECAL_SIDE * (lie === 'vert' ? v - 0.5 : u - 0.5);
    const up = DECAL_SIDE * (lie === 'vert' ? 0.5 - u : v - 0.5);
    const onBadge = Math.abs(right) < BADGE_WIDTH / 2 && Math.abs(up) < BADGE_HEIGHT / 2;
    return onBadge ? DESIGNS[design](right, up) : surround;
  });
}

/** Texture coordinates in a decal. */
export const decalCoordinates = (points: readonly BadgePoint[]): Float32Array =>
  Float32Array.from(points.flat(), (millimetres) => 0.5 + millimetres / DECAL_SIDE);
