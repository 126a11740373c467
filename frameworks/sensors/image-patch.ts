import { pointAt, project } from '../cmp/scene-view.js';
import type { State } from '../cmp/state.js';
import { unproject, type Camera } from '../embodiment/camera.js';
import type { DepthImage, SensorObservation } from '../embodiment/observation.js';
import { compose, type Pose } from '../geometry/pose.js';
import { facing, rotate } from '../geometry/rotation.js';
import { length, normalize, ORIGIN, vectorAt, type Vec3 } from '../geometry/vector.js';
import type { CheckedImage } from './camera-image.js';

type Pixel = NonNullable<CheckedImage['at']>;

/** What an eye at the camera would see if it were turned towards one pixel. */
export interface ImagePatch {
  readonly observation: SensorObservation;
  /** That eye's, in the body frame. */
  readonly pose: Pose;
}

/** Depths that differ by more than this many pixel widths are on two surfaces. */
const STEP_EDGE = 8;
const WIDE_VIEW_SIZE = 64;

/** A patch of about `size` pixels a side, which are as large as the image's. */
export function patchAt(image: CheckedImage, at: Pixel, size: number): ImagePatch {
  // With the right parity, its pixels fall on the image's, and are not blurred.
  const between = Math.abs(at[0] - Math.round(at[0])) > 0.25;
  const side = size % 2 === Number(between) ? size + 1 : size;
  return resample(image, at, side, 1 / image.intrinsics.fx);
}

/** The whole image, coarsely, to find the object in. */
export function wideView(image: CheckedImage): ImagePatch {
  const { width, height, intrinsics } = image;
  const span = Math.max(width / intrinsics.fx, height / intrinsics.fy);
  return resample(image, [width / 2, height / 2], WIDE_VIEW_SIZE, span / WIDE_VIEW_SIZE);
}

/** The number of the pixel nearest to an image position, or −1 outside. */
export function pixelIndex({ width, height }: CheckedImage, [x, y]: Pixel): number {
  const [column, row] = [Math.round(x), Math.round(y)];
  return column >= 0 && row >= 0 && column < width && row < height ? row * width + column : -1;
}

/** Metres along a pixel's own ray to whatever it sees, be that the object or not; 0 if unknown. */
export function rangeAt(image: CheckedImage, at: Pixel): number {
  const depth = image.depth[pixelIndex(image, at)];
  return depth > 0 ? depth * length(pointAt(image.intrinsics, ...at, 1)) : 0;
}

export function showsObject({ depth, mask }: CheckedImage, pixel: number): boolean {
  return depth[pixel] > 0 && depth[pixel] < Infinity && (!mask || Boolean(mask[pixel]));
}

/** A patch of an image without colour is black, which says nothing of the object. */
export function withoutColor(state: State): State {
  const kept = Object.entries(state.nonMorphologicalFeatures).filter(
    ([name]) => name !== 'hsv' && name !== 'rgba',
  );
  return state.with({ nonMorphologicalFeatures: Object.fromEntries(kept) });
}

function resample(image: CheckedImage, at: Pixel, side: number, pixelPitch: number): ImagePatch {
  const { intrinsics, rgb, width, height } = image;
  const gaze = facing(normalize(pointAt(intrinsics, ...at, 1)));
  const camera: Camera = { width: side, height: side, pixelPitch, near: 0, far: Infinity };
  const rayOf = (pixel: number): Vec3 => rotate(gaze, unproject(camera, pixel, 1));
  let drawn: DepthImage | undefined;
  const draw = (): DepthImage => {
    const depth = new Float32Array(side * side).map((_, pixel) => {
      const ray = rayOf(pixel);
      return ray[2] < 0 ? depthAt(image, project(intrinsics, ray)) / -ray[2] : 0;
    });
    return { depth, valid: Uint8Array.from(depth, (metres) => Number(metres > 0)) };
  };
  const observation: SensorObservation = {
    camera,
    depthImage: () => (drawn ??= draw()),
    color(pixel): Vec3 {
      const source = pixelIndex(image, project(intrinsics, rayOf(pixel)));
      return rgb && source >= 0 ? vectorAt(rgb, (source * rgb.length) / (width * height)) : ORIGIN;
    },
  };
  return { observation, pose: compose(image.pose, { position: ORIGIN, rotation: gaze }) };
}

/** The object's depth between pixels, or 0. Inverse depth is what is linear across a plane. */
function depthAt(image: CheckedImage, [x, y]: Pixel): number {
  const { depth, intrinsics } = image;
  const nearest = pixelIndex(image, [x, y]);
  if (!showsObject(image, nearest)) return 0;
  const step = (STEP_EDGE * depth[nearest]) / intrinsics.fx;
  let inverse = 0;
  for (let corner = 0; corner < 4; corner++) {
    const column = Math.floor(x) + (corner & 1);
    const row = Math.floor(y) + (corner >> 1);
    const pixel = pixelIndex(image, [column, row]);
    if (!showsObject(image, pixel) || Math.abs(depth[pixel] - depth[nearest]) > step)
      return depth[nearest];
    inverse += ((1 - Math.abs(x - column)) * (1 - Math.abs(y - row))) / depth[pixel];
  }
  return 1 / inverse;
}
