import type { Frame } from '../../../frameworks/sensors/frame/frame.js';

/** Of the frame's width: half the span across an edge, and how far aside chance is measured. */
const SPAN = 0.008;
const ASIDE = 0.05;
/** Of the depth. */
const MIN_STEP = 0.05;

/**
 * How much more the colour changes across the steps in depth than a little to each side of them.
 * It is near 1 if the two images are of different views, or if there are no steps.
 */
export function edgeAgreement({ width, height, rgb, depth }: Frame): number {
  const [span, aside] = [Math.ceil(SPAN * width), Math.ceil(ASIDE * width)];
  const contrast = (pixel: number, step: number): number => {
    let sum = 0;
    for (let channel = 0; channel < 3; channel++)
      sum += Math.abs(rgb[3 * (pixel + step) + channel] - rgb[3 * (pixel - step) + channel]);
    return sum;
  };
  let [across, beside] = [500, 500];
  for (let y = span + aside; y < height - span - aside; y += span) {
    for (let x = span + aside; x < width - span - aside; x += 2) {
      const pixel = y * width + x;
      for (const way of [1, width]) {
        const [before, after] = [depth[pixel - span * way], depth[pixel + span * way]];
        if (
          !(Math.abs(after - before) > MIN_STEP * Math.min(before, after)) ||
          before * after === 0
        )
          continue;
        across += contrast(pixel, span * way);
        beside +=
          (contrast(pixel - aside * way, span * way) + contrast(pixel + aside * way, span * way)) /
          2;
      }
    }
  }
  return across / beside;
}
