import { unproject, type Camera } from '../embodiment/camera.js';
import type { DepthImage, SensorAddress, SensorObservation } from '../embodiment/observation.js';
import { transformPoint, type Pose } from '../geometry/pose.js';
import { Random } from '../geometry/random.js';
import { clamp, range } from '../geometry/scalar.js';
import { along, ORIGIN, type Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';

export interface TransformContext {
  readonly address: SensorAddress;
  readonly random: Random;
}

/**
 * Changes what a sensor sees, and leaves its input alone. Like any observation, the result is
 * computed when it is first read, and must be read before that sensor's next one.
 */
export type ImageTransform = (
  observation: SensorObservation,
  context: TransformContext,
) => SensorObservation;

/** Adds independent Gaussian noise, `sigma` metres, to each pixel that saw a surface. */
export function depthNoise(sigma: number): ImageTransform {
  check(sigma >= 0 && sigma < Infinity, 'depthNoise: sigma must be 0 metres or more');
  const rewrite = depthRewriter();
  return (observation, { address, random }) => {
    // Drawn now, so that no sensor's noise depends on which other images are read.
    const seed = random.index(2 ** 32) | 0;
    return rewrite(observation, address, (from, to) => addNoise(from, to, sigma, seed));
  };
}

export interface SmoothingOptions {
  /** Pixels. Default 2. */
  readonly sigma?: number;
  /** Pixels; odd. Default 3. */
  readonly kernelWidth?: number;
}

/** Blurs depth among the pixels that saw a surface, so silhouettes stay. The border repeats. */
export function gaussianSmoothing(options: SmoothingOptions = {}): ImageTransform {
  const { sigma = 2, kernelWidth = 3 } = options;
  check(sigma > 0, 'gaussianSmoothing: sigma must be above 0 pixels');
  check(kernelWidth % 2 === 1, 'gaussianSmoothing: kernelWidth must be an odd number of pixels');
  const kernel = gaussianKernel(sigma, kernelWidth);
  const rewrite = depthRewriter();
  return (observation, { address }) =>
    rewrite(observation, address, (from, to) => smooth(from, to, observation.camera, kernel));
}

export interface BlurOptions {
  /** Pixels. Default 1. */
  readonly sigma?: number;
  /** Pixels; odd. The default, 0, reaches three sigmas either way. */
  readonly kernelSize?: number;
}

/** Blurs colour, one pixel at a time as it is asked for. The border repeats. */
export function rgbBlur({ sigma = 1, kernelSize = 0 }: BlurOptions = {}): ImageTransform {
  check(sigma > 0 && sigma < Infinity, 'rgbBlur: sigma must be above 0 pixels');
  check(kernelSize === 0 || kernelSize % 2 === 1, 'rgbBlur: kernelSize must be odd, or 0');
  const kernel = gaussianKernel(sigma, kernelSize || 2 * Math.ceil(3 * sigma) + 1);
  return (observation) => {
    const { camera } = observation;
    const sharp = new Map<number, Vec3>();
    const color = (pixel: number): Vec3 =>
      kernel.reduce((sum, tap) => {
        const source = shifted(camera, pixel, tap);
        const value = sharp.get(source) ?? observation.color(source);
        sharp.set(source, value);
        return along(sum, value, tap.weight);
      }, ORIGIN);
    return { camera, view: observation.view, depthImage: () => observation.depthImage(), color };
  };
}

export interface MissingDepthOptions {
  /** Metres. Default 1. */
  readonly maxDepth?: number;
  /** Metres; a depth at or below it counts as missing too. Default 0. */
  readonly threshold?: number;
}

/** Gives pixels that saw nothing a depth, for readers that ignore the mask. They stay invalid. */
export function missingToMaxDepth(options: MissingDepthOptions = {}): ImageTransform {
  const { maxDepth = 1, threshold = 0 } = options;
  return keepDepthsBetween(threshold, Infinity, maxDepth);
}

/** Imitates touch: pixels that saw nothing nearer than `limit` metres are invalid, at that depth. */
export function clipDepth(limit: number): ImageTransform {
  check(limit > 0, 'clipDepth: the limit must be above 0 metres');
  // Rounded as the image is, so that a depth stored as the limit counts as reaching it.
  return keepDepthsBetween(0, Math.fround(limit), limit);
}

export interface UnprojectionOptions {
  /** False leaves the points in the camera's frame. Default true. */
  readonly worldCoord?: boolean;
  /** True keeps a row for every pixel, even one that saw nothing. Default false. */
  readonly getAllPoints?: boolean;
}

/** Four numbers a point, in pixel order: x, y, z, then 1 if the pixel saw a surface and else 0. */
export function depthTo3DLocations(
  observation: SensorObservation,
  sensorToWorld: Pose,
  { worldCoord = true, getAllPoints = false }: UnprojectionOptions = {},
): Float64Array {
  const { depth, valid } = observation.depthImage();
  const pixels = range(valid.length).filter((pixel) => getAllPoints || valid[pixel] !== 0);
  const points = new Float64Array(4 * pixels.length);
  pixels.forEach((pixel, row) => {
    const seen = unproject(observation.camera, pixel, depth[pixel]);
    points.set(worldCoord ? transformPoint(sensorToWorld, seen) : seen, 4 * row);
    points[4 * row + 3] = valid[pixel];
  });
  return points;
}

function check(holds: boolean, message: string): void {
  if (!holds) throw new InputError(`${message}.`);
}

type DepthRewriter = (
  observation: SensorObservation,
  address: SensorAddress,
  edit: (from: DepthImage, to: DepthImage) => void,
) => SensorObservation;

/** Defers an edit until the image is read. It is handed a copy, in buffers kept for each sensor. */
function depthRewriter(): DepthRewriter {
  const buffers = new Map<string, DepthImage>();
  const copy = ({ depth, valid }: DepthImage, { agentId, sensorId }: SensorAddress): DepthImage => {
    const key = `${agentId}\0${sensorId}`;
    const kept = buffers.get(key);
    // A transform that is listed twice would otherwise write over its own input.
    if (kept?.depth.length !== depth.length || kept.depth === depth) {
      const fresh = { depth: depth.slice(), valid: valid.slice() };
      buffers.set(key, fresh);
      return fresh;
    }
    kept.depth.set(depth);
    kept.valid.set(valid);
    return kept;
  };
  return (observation, address, edit) => {
    let edited: DepthImage | undefined;
    const depthImage = (): DepthImage => {
      if (edited) return edited;
      const original = observation.depthImage();
      edited = copy(original, address);
      edit(original, edited);
      return edited;
    };
    const { camera, view } = observation;
    return { camera, view, depthImage, color: (pixel) => observation.color(pixel) };
  };
}

function keepDepthsBetween(low: number, high: number, filler: number): ImageTransform {
  const rewrite = depthRewriter();
  return (observation, { address }) =>
    rewrite(observation, address, (_, { depth, valid }) => {
      for (let pixel = 0; pixel < depth.length; pixel++) {
        if (valid[pixel] !== 0 && depth[pixel] > low && depth[pixel] < high) continue;
        depth[pixel] = filler;
        valid[pixel] = 0;
      }
    });
}

const NORMAL_TABLE_BITS = 14;
let normalTable: Float32Array | undefined;

/** Gaussian values with a mean of exactly 0 and a deviation of exactly 1. */
function tabulateNormals(): Float32Array {
  const random = new Random('normal table');
  const half = range(2 ** (NORMAL_TABLE_BITS - 1)).map(() => random.normal());
  const deviation = Math.sqrt(half.reduce((sum, value) => sum + value * value, 0) / half.length);
  return Float32Array.from(half.flatMap((value) => [value / deviation, -value / deviation]));
}

/** A hash of the pixel picks from a table: several times faster than a Gaussian draw for each. */
function addNoise(from: DepthImage, to: DepthImage, sigma: number, seed: number): void {
  const normals = (normalTable ??= tabulateNormals());
  const { depth, valid } = from;
  const noisy = to.depth;
  for (let pixel = 0; pixel < depth.length; pixel++) {
    if (valid[pixel] === 0) continue;
    let bits = (seed + Math.imul(pixel, 0x9e3779b9)) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    noisy[pixel] = depth[pixel] + sigma * normals[bits >>> (32 - NORMAL_TABLE_BITS)];
  }
}

interface Tap {
  readonly right: number;
  readonly down: number;
  readonly weight: number;
}

/** Its weights add up to 1. */
function gaussianKernel(sigma: number, width: number): Tap[] {
  const offsets = range(width).map((index) => index - (width - 1) / 2);
  const bell = (offset: number): number => Math.exp(-0.5 * (offset / sigma) ** 2);
  const total = offsets.reduce((sum, offset) => sum + bell(offset), 0) ** 2;
  return offsets.flatMap((down) =>
    offsets.map((right) => ({ right, down, weight: (bell(right) * bell(down)) / total })),
  );
}

function shifted({ width, height }: Camera, pixel: number, { right, down }: Tap): number {
  const row = clamp(Math.floor(pixel / width) + down, 0, height - 1);
  return row * width + clamp((pixel % width) + right, 0, width - 1);
}

function smooth(from: DepthImage, to: DepthImage, camera: Camera, kernel: readonly Tap[]): void {
  const { depth, valid } = from;
  for (let pixel = 0; pixel < depth.length; pixel++) {
    if (valid[pixel] === 0) continue;
    let sum = 0;
    let weight = 0;
    for (const tap of kernel) {
      const source = shifted(camera, pixel, tap);
      if (valid[source] === 0) continue;
      sum += tap.weight * depth[source];
      weight += tap.weight;
    }
    to.depth[pixel] = sum / weight;
  }
}
