import type { SensorObservation } from '../../embodiment/observation.js';

/** How much each pixel draws the eye, from 0 to 1. Only the pixels on the object are read. */
export type SalienceMap = (view: SensorObservation, onObject: Uint8Array) => Float32Array;

export const uniformSalience: SalienceMap = (_, onObject) => Float32Array.from(onObject);

/** Pixels from the middle of a centre to its edge, and of the surround that it is compared with. */
const SCALES = [
  [0, 3],
  [1, 6],
  [3, 12],
] as const;
/** A view whose greatest contrast is less, as a share of full brightness, is not stretched to 1. */
const FAINT = 0.1;

/**
 * Centre-surround contrast in brightness, red against green and blue against yellow, at three
 * scales. The background takes no part, or the outline would outshine everything.
 */
export const contrastSalience: SalienceMap = (view, onObject) => {
  const { width, height } = view.camera;
  const channels = [0, 1, 2].map(() => new Float32Array(onObject.length));
  onObject.forEach((seen, pixel) => {
    if (!seen) return;
    const [red, green, blue] = view.color(pixel);
    channels[0][pixel] = (red + green + blue) / (3 * 255);
    channels[1][pixel] = (red - green) / 255;
    channels[2][pixel] = (blue - (red + green) / 2) / 255;
  });
  const area = boxSums(onObject, width, height);
  const sums = channels.map((channel) => boxSums(channel, width, height));
  const salience = new Float32Array(onObject.length);
  let highest = FAINT;
  onObject.forEach((seen, pixel) => {
    if (!seen) return;
    for (const [center, surround] of SCALES) {
      const [inner, outer] = [area(pixel, center), area(pixel, surround)];
      let square = 0;
      for (const sum of sums)
        square += (sum(pixel, center) / inner - sum(pixel, surround) / outer) ** 2;
      salience[pixel] += Math.sqrt(square) / SCALES.length;
    }
    highest = Math.max(highest, salience[pixel]);
  });
  return salience.map((value) => value / highest);
};

/** The sum over the square round a pixel, cut off at the image's edges, from a summed-area table. */
function boxSums(
  image: ArrayLike<number>,
  width: number,
  height: number,
): (pixel: number, reach: number) => number {
  const stride = width + 1;
  const table = new Float64Array(stride * (height + 1));
  for (let row = 0; row < height; row++) {
    for (let column = 0, sum = 0; column < width; column++) {
      sum += image[row * width + column];
      table[(row + 1) * stride + column + 1] = table[row * stride + column + 1] + sum;
    }
  }
  return (pixel, reach) => {
    const row = Math.floor(pixel / width);
    const column = pixel % width;
    const top = Math.max(0, row - reach) * stride;
    const bottom = Math.min(height, row + reach + 1) * stride;
    const left = Math.max(0, column - reach);
    const right = Math.min(width, column + reach + 1);
    return table[bottom + right] - table[bottom + left] - table[top + right] + table[top + left];
  };
}
