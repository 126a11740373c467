import { centerPixel } from '../../embodiment/camera.js';
import type { SensorObservation } from '../../embodiment/observation.js';
import type { SurfaceExtent } from '../same-surface.js';

/** Metres. A patch whose depths span no more than this shows one surface. */
const ONE_SURFACE_RANGE = 0.01;
const BINS = 8;

/** A patch as points in the camera's frame. The next patch that is read overwrites its arrays. */
export interface PointCloud {
  readonly width: number;
  readonly height: number;
  readonly center: number;
  /** Three numbers for each pixel. */
  readonly points: Float64Array;
  /** 1 where the pixel is on the surface that is being sensed. */
  readonly onObject: Uint8Array;
  readonly extent: Partial<SurfaceExtent>;
}

let depths = new Float32Array(0);
let points = new Float64Array(0);
let onObject = new Uint8Array(0);
const bins = new Uint32Array(BINS);

/**
 * Unprojects as Monty does, with the outer pixels' centres on the image's border.
 * @param backdrop metres: pixels that see nothing nearer are put here, and are off the object
 */
export function readPointCloud(observation: SensorObservation, backdrop: number): PointCloud {
  const { width, height, pixelPitch } = observation.camera;
  if (depths.length !== width * height) {
    depths = new Float32Array(width * height);
    points = new Float64Array(3 * width * height);
    onObject = new Uint8Array(width * height);
  }
  const center = centerPixel(observation.camera);
  const limit = Math.fround(backdrop);
  const cut = findCut(observation, limit);
  const keepsFar = depths[center] > cut && depths[center] < limit;
  const [from, to] = keepsFar ? [cut, limit] : [0, Math.min(cut, limit)];
  const extent = unprojectAll(width, height, pixelPitch, from, to);
  return { width, height, center, points, onObject, extent };
}

/** Fills `depths`, and returns the depth that parts two surfaces, or Infinity. */
function findCut(observation: SensorObservation, limit: number): number {
  const { depth, valid } = observation.depthImage();
  const capped = depths;
  let least = limit;
  let most = 0;
  for (let pixel = 0; pixel < capped.length; pixel++) {
    const value = valid[pixel] !== 0 && depth[pixel] > 0 ? Math.min(depth[pixel], limit) : limit;
    capped[pixel] = value;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  if (most - least <= ONE_SURFACE_RANGE) return Infinity;
  const binWidth = (most - least) / BINS;
  bins.fill(0);
  for (let pixel = 0; pixel < capped.length; pixel++) {
    bins[Math.min(BINS - 1, ((capped[pixel] - least) / binWidth) | 0)]++;
  }
  const empty = [...bins.keys()].filter((bin) => bins[bin] === 0);
  return empty.length === 0 ? Infinity : least + binWidth * empty[empty.length >> 1];
}

/** Fills `points` and `onObject`, which marks the depths strictly between `from` and `to`. */
function unprojectAll(
  width: number,
  height: number,
  pixelPitch: number,
  from: number,
  to: number,
): Partial<SurfaceExtent> {
  const [capped, cloud, mask] = [depths, points, onObject];
  const columnPitch = (pixelPitch * width) / (width - 1);
  const rowPitch = (pixelPitch * height) / (height - 1);
  let count = 0;
  let sum = 0;
  let minDepth = Infinity;
  for (let row = 0, pixel = 0; row < height; row++) {
    const up = ((height - 1) / 2 - row) * rowPitch;
    for (let column = 0; column < width; column++, pixel++) {
      const depth = capped[pixel];
      cloud[3 * pixel] = (column - (width - 1) / 2) * columnPitch * depth;
      cloud[3 * pixel + 1] = up * depth;
      cloud[3 * pixel + 2] = -depth;
      mask[pixel] = depth > from && depth < to ? 1 : 0;
      if (mask[pixel] === 0) continue;
      count++;
      sum += depth;
      if (depth < minDepth) minDepth = depth;
    }
  }
  if (count === 0) return { coverage: 0 };
  return { coverage: count / capped.length, minDepth, meanDepth: sum / count };
}
