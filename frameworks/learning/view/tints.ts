/*
 * A tint is a colour in a form that other lighting changes little: hue as a vector whose length is
 * the saturation, so that grey has none; that length; and the logarithm of brightness.
 */
export const TINT_SIZE = 4;
export const BRIGHTNESS = 3;

/** Of 255. It keeps the noise in dark pixels from passing for colour. */
const BLACK_LEVEL = 25;
/** How far each part strays between a model and a photograph. Cameras differ most in saturation. */
const HUE_ERROR = 0.25;
const SATURATION_ERROR = 0.3;
const BRIGHTNESS_ERROR = 0.5;
/** What a point without colour agrees by. */
const NO_COLOR = 0.6;

/** Reads three numbers from `at`, and writes red, green and blue, from 0 to 255. */
export function hsvToRgb(
  hsv: ArrayLike<number>,
  at: number,
  rgb: Float32Array,
  to: number = 0,
): void {
  for (let channel = 0; channel < 3; channel++) {
    let sixths = 5 - 2 * channel + 6 * hsv[at];
    sixths -= 6 * Math.floor(sixths / 6);
    const lack = Math.max(0, Math.min(sixths, 4 - sixths, 1));
    rgb[to + channel] = 255 * hsv[at + 2] * (1 - hsv[at + 1] * lack);
  }
}

export function writeTint(
  tints: Float32Array,
  point: number,
  red: number,
  green: number,
  blue: number,
): void {
  const level = Math.max(red, green, blue) + BLACK_LEVEL;
  const a = (red - (green + blue) / 2) / level;
  const b = (Math.sqrt(0.75) * (green - blue)) / level;
  const at = TINT_SIZE * point;
  tints[at] = a;
  tints[at + 1] = b;
  tints[at + 2] = Math.sqrt(a * a + b * b);
  tints[at + BRIGHTNESS] = Math.log(level);
}

/**
 * From 1 for the same colour down towards 0.
 * @param exposure how much brighter than `learned` the `seen` colours are, as a logarithm
 */
export function tintAgreement(
  seen: Float32Array,
  point: number,
  learned: Float32Array,
  node: number,
  exposure: number,
): number {
  const p = TINT_SIZE * point;
  const n = TINT_SIZE * node;
  const hue =
    2 * (seen[p + 2] * learned[n + 2] - seen[p] * learned[n] - seen[p + 1] * learned[n + 1]);
  const saturation = seen[p + 2] - learned[n + 2];
  const brightness = seen[p + BRIGHTNESS] - learned[n + BRIGHTNESS] - exposure;
  const square =
    hue / HUE_ERROR ** 2 +
    (saturation * saturation) / SATURATION_ERROR ** 2 +
    (brightness * brightness) / BRIGHTNESS_ERROR ** 2;
  return square >= -1 ? bell(square) : NO_COLOR;
}

/** Like exp(−square / 2), but cheaper and with heavier tails. */
export function bell(square: number): number {
  const root = 1 + square / 4;
  return 1 / (root * root);
}
