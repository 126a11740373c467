import type { SensorObservation } from '../embodiment/observation.js';
import { add, ORIGIN, type Vec3 } from '../geometry/vector.js';
import { depthTolerance, pixelsAround, type Patch } from './patch.js';

/** Metres between colour samples, which keeps the corners of their square within 1 mm. */
const SAMPLE_SPACING = 0.0007;

/** The mean of up to nine pixels on the anchor's surface: red, green and blue, from 0 to 255. */
export function surfaceColor(observation: SensorObservation, patch: Patch): Vec3 {
  const { anchor, anchorDepth, depth, pixelSize } = patch;
  const spacing = Math.floor(SAMPLE_SPACING / pixelSize);
  if (spacing === 0) return observation.color(anchor);
  const tolerance = depthTolerance(patch, spacing);
  let sum = ORIGIN;
  let count = 0;
  for (const pixel of pixelsAround(patch, anchor, spacing)) {
    if (pixel !== anchor && Math.abs(depth[pixel] - anchorDepth) > tolerance) continue;
    sum = add(sum, observation.color(pixel));
    count++;
  }
  return [sum[0] / count, sum[1] / count, sum[2] / count];
}

/**
 * Whether levels that should run to 255 are fractions of 1.
 * @param channels values a pixel. A fourth is alpha, and is passed over
 */
export function runsToOne(levels: ArrayLike<number>, channels: number = 3): boolean {
  let fractional = false;
  for (let at = 0; at < levels.length; at++) {
    if (at % channels === 3) continue;
    if (levels[at] > 1) return false;
    fractional ||= levels[at] > 0 && levels[at] < 1;
  }
  return fractional;
}

/** From 0–255 to hue, saturation and value in [0, 1]. Grey has hue 0. */
export function rgbToHsv([red, green, blue]: Vec3): Vec3 {
  const brightest = Math.max(red, green, blue);
  const chroma = brightest - Math.min(red, green, blue);
  if (chroma === 0) return [0, 0, brightest / 255];
  let sixths = 4 + (red - green) / chroma;
  if (brightest === red) sixths = 6 + (green - blue) / chroma;
  else if (brightest === green) sixths = 2 + (blue - red) / chroma;
  return [(sixths % 6) / 6, chroma / brightest, brightest / 255];
}
