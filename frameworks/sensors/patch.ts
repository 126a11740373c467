import { centerPixel, type Camera } from '../embodiment/camera.js';
import type { DepthImage, SensorObservation } from '../embodiment/observation.js';

/** Depth gained per unit of sideways distance (79°), beyond which a surface counts as broken. */
const STEEPEST_SLOPE = 5;
/** Gaussian noise of deviation 1 gives second differences of this median size. */
const MEDIAN_SECOND_DIFFERENCE = 0.6745 * Math.sqrt(6);
const NOISE_PROBE_RADIUS = 2;

/** A depth image, and the pixel whose surface is being sensed. Lengths are metres. */
export interface Patch extends DepthImage {
  readonly camera: Camera;
  /** Nothing at this depth or beyond is on the object. */
  readonly reach: number;
  /** The centre pixel if that is on the object, and otherwise the nearest pixel that is. */
  readonly anchor: number;
  /** With the noise averaged down. */
  readonly anchorDepth: number;
  /** The width of a pixel at the anchor. */
  readonly pixelSize: number;
  /** The deviation of one pixel's depth, estimated from the image. */
  readonly noise: number;
  /** Whether that is more than curvature or a mesh's facets could explain. */
  readonly noisy: boolean;
}

type View = Pick<Patch, 'camera' | 'depth' | 'valid' | 'reach'>;

/** Undefined if nothing is within reach. */
export function readPatch(observation: SensorObservation, reach: number): Patch | undefined {
  const { camera } = observation;
  const { depth, valid } = observation.depthImage();
  const view = { camera, depth, valid, reach };
  const anchor = sees(view, centerPixel(camera)) ? centerPixel(camera) : nearestPixel(view);
  if (anchor < 0) return undefined;
  const noise = estimateNoise(view, anchor);
  const pixelSize = depth[anchor] * camera.pixelPitch;
  const tolerance = STEEPEST_SLOPE * pixelSize + 5 * noise;
  const noisy = noise > pixelSize / 4;
  const anchorDepth = noisy ? localDepth(view, anchor, tolerance) : depth[anchor];
  return { camera, depth, valid, reach, anchor, anchorDepth, pixelSize, noise, noisy };
}

function sees({ depth, valid, reach }: View, pixel: number): boolean {
  return valid[pixel] !== 0 && depth[pixel] > 0 && depth[pixel] < reach;
}

/** The most that one surface's depth can differ between pixels that are `pixels` apart. */
export function depthTolerance({ pixelSize, noise }: Patch, pixels: number): number {
  return STEEPEST_SLOPE * pixelSize * pixels + 3 * noise;
}

/** The pixels in reach on a 3×3 lattice, `spacing` apart, round `middle`. */
export function pixelsAround(view: View, middle: number, spacing: number): number[] {
  const { width, height } = view.camera;
  const [middleColumn, middleRow] = [middle % width, Math.floor(middle / width)];
  const pixels: number[] = [];
  for (let row = middleRow - spacing; row <= middleRow + spacing; row += spacing) {
    for (let column = middleColumn - spacing; column <= middleColumn + spacing; column += spacing) {
      const inside = row >= 0 && row < height && column >= 0 && column < width;
      if (inside && sees(view, row * width + column)) pixels.push(row * width + column);
    }
  }
  return pixels;
}

function nearestPixel({ depth, valid, reach }: View): number {
  let nearest = -1;
  let least = reach;
  for (let pixel = 0; pixel < valid.length; pixel++) {
    if (valid[pixel] === 0 || !(depth[pixel] > 0 && depth[pixel] < least)) continue;
    nearest = pixel;
    least = depth[pixel];
  }
  return nearest;
}

function localDepth(view: View, middle: number, tolerance: number): number {
  const depths = pixelsAround(view, middle, 1)
    .map((pixel) => view.depth[pixel])
    .filter((depth) => Math.abs(depth - view.depth[middle]) <= tolerance);
  return depths.reduce((sum, depth) => sum + depth) / depths.length;
}

const bends = new Float32Array((2 * NOISE_PROBE_RADIUS + 1) ** 2);

/** Second differences ignore slope, and their median ignores the few that cross an edge. */
function estimateNoise(view: View, middle: number): number {
  const { depth } = view;
  const { width, height } = view.camera;
  const [middleColumn, middleRow] = [middle % width, Math.floor(middle / width)];
  let count = 0;
  for (let down = -NOISE_PROBE_RADIUS; down <= NOISE_PROBE_RADIUS; down++) {
    for (let right = -NOISE_PROBE_RADIUS; right <= NOISE_PROBE_RADIUS; right++) {
      // Three columns apart, the probes share no pixel, and one edge cannot cross most of them.
      const column = middleColumn + 3 * right;
      const row = middleRow + down;
      if (column < 1 || column >= width - 1 || row < 0 || row >= height) continue;
      const pixel = row * width + column;
      if (!sees(view, pixel - 1) || !sees(view, pixel) || !sees(view, pixel + 1)) continue;
      const bend = Math.abs(depth[pixel - 1] - 2 * depth[pixel] + depth[pixel + 1]);
      let at = count++;
      for (; at > 0 && bends[at - 1] > bend; at--) bends[at] = bends[at - 1];
      bends[at] = bend;
    }
  }
  return count === 0 ? 0 : bends[(count - 1) >> 1] / MEDIAN_SECOND_DIFFERENCE;
}
