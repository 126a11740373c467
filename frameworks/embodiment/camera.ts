import type { Pose } from '../geometry/pose.js';
import { fromMatrix } from '../geometry/rotation.js';
import { toRadians } from '../geometry/scalar.js';
import {
  cross,
  isVector,
  length,
  normalize,
  subtract,
  tangent,
  Y_AXIS,
  type Vec3,
} from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';

/** A pinhole camera with square pixels that looks along its −Z, with +X right and +Y up. */
export interface Camera {
  readonly width: number;
  readonly height: number;
  /** The width of a pixel at a depth of 1. */
  readonly pixelPitch: number;
  /** Metres. Surfaces outside these depths are not seen. */
  readonly near: number;
  readonly far: number;
}

export interface Lens {
  readonly width: number;
  readonly height: number;
  /** Degrees across the image before zooming. Default 90. */
  readonly hfov?: number;
  /** Divides the tangent of the half-angle. Default 1. */
  readonly zoom?: number;
  readonly near?: number;
  readonly far?: number;
}

export function createCamera({
  width,
  height,
  hfov = 90,
  zoom = 1,
  near = 0.01,
  far = 1000,
}: Lens): Camera {
  return {
    width,
    height,
    near,
    far,
    pixelPitch: (2 * Math.tan(toRadians(hfov) / 2)) / zoom / width,
  };
}

/** The camera-frame point that a pixel's centre sees at a depth. Pixels count rows from the top. */
export function unproject(camera: Camera, pixel: number, depth: number): Vec3 {
  const { width, height, pixelPitch } = camera;
  const right = (pixel % width) - (width - 1) / 2;
  const up = (height - 1) / 2 - Math.floor(pixel / width);
  return [right * pixelPitch * depth, up * pixelPitch * depth, -depth];
}

/** With an even size, this is just below and to the right of the optical axis. */
export function centerPixel({ width, height }: Lens): number {
  return (height >> 1) * width + (width >> 1);
}

/** The pose of a camera at `eye` that faces `target`, with its +Y as near to `up` as it can be. */
export function lookAt(eye: Vec3, target: Vec3, up: Vec3 = Y_AXIS): Pose {
  if (![eye, target, up].every(isVector) || length(subtract(eye, target)) === 0) {
    throw new InputError('To look at something, give an eye and a target: two different points.');
  }
  const z = normalize(subtract(eye, target));
  const alongUp = length(cross(normalize(up), z)) < 1e-9;
  // Looking straight down, −Z is at the top of the image, as on a map.
  const y = tangent(z, alongUp ? [0, 0, -z[1]] : normalize(up));
  const x = cross(y, z);
  const rows = [0, 1, 2].flatMap((axis) => [x[axis], y[axis], z[axis]]);
  return { position: eye, rotation: fromMatrix(rows) };
}
