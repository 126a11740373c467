import { clamp, quantile } from '../../geometry/scalar.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { Frame } from './frame.js';

const SAMPLES = 4000;
/** The level to which the frame's brightest tenth is brought, and the most gain spent on that. */
const BRIGHT = 200;
const MAX_GAIN = 4;
/** A bright pixel that is more saturated than this is a coloured thing, and not a tinted white. */
const MAX_CAST = 0.4;

/** For each channel, the gain that undoes a dim exposure and the colour of the light. */
export function lightingGains({ rgb }: Frame): Vec3 {
  const pixels: Vec3[] = [];
  const stride = 3 * (Math.floor(rgb.length / 3 / SAMPLES) | 1);
  for (let at = 0; at < rgb.length; at += stride) pixels.push([rgb[at], rgb[at + 1], rgb[at + 2]]);
  const levels = pixels.map((pixel) => Math.max(...pixel));
  const exposure = clamp(BRIGHT / quantile(levels, 0.95), 1, MAX_GAIN);
  const middling = quantile(levels, 0.5);
  const pale = pixels.filter(
    (pixel, at) => levels[at] >= middling && Math.min(...pixel) > (1 - MAX_CAST) * levels[at],
  );
  // A little imagined white keeps a frame with few pale pixels as it is.
  const [red, green, blue] = [0, 1, 2].map((channel) =>
    pale.reduce((sum, pixel) => sum + pixel[channel], 0.02 * pixels.length * (middling + 1)),
  );
  const grey = (exposure * (red + green + blue)) / 3;
  // Pale things have colours of their own too, so only part of their tint is put down to the light.
  const gain = (channel: number): number => exposure * (grey / exposure / channel) ** 0.7;
  return [gain(red), gain(green), gain(blue)];
}
