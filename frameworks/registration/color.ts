import type { FeatureComponent } from './surfels.js';

/*
 * A colour descriptor changes little in other light. Its three numbers are hue as a vector whose
 * length is the saturation, so that grey has none, and the logarithm of brightness.
 */
export const COLOR = 'color';
export const BRIGHTNESS = 2;

/** How far each number strays between a model and a photograph. */
export const COLOR_COMPONENTS: readonly FeatureComponent[] = [0.25, 0.25, 0.35].map(
  (error, component) => ({ feature: COLOR, component, error, weight: 1 }),
);

/** Of 255. It keeps the noise in dark pixels from passing for colour. */
const BLACK_LEVEL = 25;

type Numbers = Float32Array | Float64Array;

/** Reads red, green and blue, from 0 to 255, and writes a descriptor. Both may be in one place. */
export function describeColor(rgb: Numbers, from: number, colors: Numbers, to: number): void {
  const red = rgb[from], green = rgb[from + 1], blue = rgb[from + 2]; // prettier-ignore
  const level = Math.max(red, green, blue) + BLACK_LEVEL;
  colors[to] = (red - (green + blue) / 2) / level;
  colors[to + 1] = (Math.sqrt(0.75) * (green - blue)) / level;
  colors[to + BRIGHTNESS] = Math.log(level);
}

/** For any number of colours: from [0, 1] to red, green and blue, from 0 to 255. */
export function hsvToRgb(hsv: ArrayLike<number>): Float32Array {
  const rgb = new Float32Array(hsv.length);
  for (let at = 0; at < hsv.length; at += 3) {
    for (let channel = 0; channel < 3; channel++) {
      let sixths = 5 - 2 * channel + 6 * hsv[at];
      sixths -= 6 * Math.floor(sixths / 6);
      const lack = Math.max(0, Math.min(sixths, 4 - sixths, 1));
      rgb[at + channel] = 255 * hsv[at + 2] * (1 - hsv[at + 1] * lack);
    }
  }
  return rgb;
}
