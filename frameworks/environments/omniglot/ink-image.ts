import { createCamera } from '../../embodiment/camera.js';
import type { DepthImage, SensorObservation } from '../../embodiment/observation.js';
import { clamp, toDegrees } from '../../geometry/scalar.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { Drawing } from './drawing.js';

export const METRES_PER_PIXEL = 0.001;
/** Metres from the sensor to solid ink. Bare paper is a metre farther, as in Monty. */
export const INK_DEPTH = 0.2;

/** A Gaussian of σ = 0.5 pixels, at −2 to 2. */
const BLUR = [0.000264, 0.106451, 0.78657, 0.106451, 0.000264];

/** A rectangle of pixels, which may hang over the page's edge. */
export interface Window {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Shows ink as a ridge that stands out of the paper. Only ink counts as surface. */
export function inkImage(drawing: Drawing, window: Window): SensorObservation {
  const { width, height } = window;
  const hfov = toDegrees(2 * Math.atan((width * METRES_PER_PIXEL) / 2 / INK_DEPTH));
  let image: DepthImage | undefined;
  const depthImage = (): DepthImage => (image ??= ridge(drawing, window));
  return {
    camera: createCamera({ width, height, hfov }),
    depthImage,
    color(pixel): Vec3 {
      const { depth, valid } = depthImage();
      const grey = valid[pixel] ? Math.round(255 * (depth[pixel] - INK_DEPTH)) : 0;
      return [grey, grey, grey];
    },
  };
}

function ridge(drawing: Drawing, { left, top, width, height }: Window): DepthImage {
  const inkAt = (column: number, row: number): number =>
    column >= 0 && column < drawing.width && row >= 0 && row < drawing.height
      ? drawing.ink[row * drawing.width + column]
      : 0;
  const valid = new Uint8Array(width * height).map((_, pixel) =>
    inkAt(left + (pixel % width), top + Math.floor(pixel / width)),
  );
  const depth = new Float32Array(valid.length).map((_, pixel) => {
    const [column, row] = [pixel % width, Math.floor(pixel / width)];
    let blurred = 0;
    for (let down = 0; down < BLUR.length; down++) {
      const start = width * clamp(row + down - 2, 0, height - 1);
      for (let across = 0; across < BLUR.length; across++)
        blurred +=
          BLUR[down] * BLUR[across] * valid[start + clamp(column + across - 2, 0, width - 1)];
    }
    return INK_DEPTH + 1 - Math.min(1, blurred);
  });
  return { depth, valid };
}
