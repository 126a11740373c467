import type { Intrinsics } from '../../../frameworks/cmp/scene-view.js';
import {
  depthInMetres,
  isUsualDepth,
  likelyDepthScale,
} from '../../../frameworks/sensors/frame/depth-units.js';
import {
  APP_HFOV,
  intrinsicsFromFov,
  type Attention,
  type Frame,
} from '../../../frameworks/sensors/frame/frame.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { NamedBytes } from '../../../frameworks/simulator/formats/mesh-files.js';
import { readLimited } from '../files/read-file.js';
import { decodeImage } from '../meshes/decode-image.js';
import {
  checkImageFile,
  decodePngValues,
  isJpeg,
  isPng,
  type Size,
  type ValueImage,
} from './image-values.js';
import { decodeNpy, isNpy } from './npy.js';

const MAX_MEGABYTES = 160;

export interface CameraOptions {
  /** fx, fy, cx and cy, in pixels. */
  readonly intrinsics?: readonly [number, number, number, number] | null;
  /** Degrees across the image, if there are no intrinsics. */
  readonly hfov?: number;
  /** The depth file's units in a metre. Default: 1000 for whole numbers, and 1 for floats. */
  readonly depthScale?: number | null;
}

export interface FrameFiles<File> {
  readonly rgb: File;
  readonly depth: File;
}

const read = (path: string, kind: string): NamedBytes => ({
  path,
  bytes: readLimited(path, kind, MAX_MEGABYTES),
});

/** Colour is PNG or JPEG; depth is a 16-bit PNG, `.npy`, or raw little-endian float32. */
export function readFrame({ rgb, depth }: FrameFiles<string>, camera: CameraOptions = {}): Frame {
  return decodeFrame({ rgb: read(rgb, 'colour image'), depth: read(depth, 'depth image') }, camera);
}

/** A frame, with its mask if it has one. */
export function readMaskedFrame(
  files: FrameFiles<string> & { readonly mask?: string },
  camera: CameraOptions,
): Attention & { readonly frame: Frame } {
  const frame = readFrame(files, camera);
  return { frame, mask: files.mask === undefined ? undefined : readMask(files.mask, frame) };
}

export function decodeFrame(files: FrameFiles<NamedBytes>, camera: CameraOptions): Frame {
  const { path, bytes } = files.rgb;
  if (!isPng(bytes) && !isJpeg(bytes))
    throw new InputError(`${path} is not a PNG or JPEG image. Save the colour as one.`);
  checkImageFile(files.rgb);
  const { width, height, rgb } = decodeImage(files.rgb);
  const size = { width, height };
  const image = decodeValues(files.depth) ?? decodeRaw(files.depth, size);
  if (image.type === 'byte')
    throw new InputError(
      `${files.depth.path} has 8 bits a pixel, which is too few for depth. Give the camera's 16-bit or float image.`,
    );
  checkSameSize(files.depth.path, image, path, size);
  const depth = inMetres(
    image,
    files.depth.path,
    camera.depthScale ?? (image.type === 'float' ? 1 : 1000),
  );
  return { ...size, rgb, depth, intrinsics: intrinsicsOf(camera, size, path) };
}

/** @param label the object's value in the mask. Default: the only one besides 0. */
export function readMask(path: string, frame: Size, label?: number): Uint8Array {
  const image = decodeValues(read(path, 'mask'));
  if (!image) throw new InputError(`${path} is not a PNG or .npy file. Save the mask as one.`);
  checkSameSize(path, image, 'the frame', frame);
  const { values } = image;
  const labels = new Set<number>();
  for (let pixel = 0; pixel < values.length && labels.size < 1000; pixel++)
    if (values[pixel] > 0) labels.add(values[pixel]);
  const listed = [...labels]
    .sort((a, b) => a - b)
    .slice(0, 20)
    .join(', ');
  if (labels.size === 0)
    throw new InputError(`${path} is 0 everywhere. Mark the object in it with another value.`);
  // A drawn mask has a soft edge of many greys, and a map of labels has few values.
  const soft = labels.size > 30 && labels.has(255);
  if (label === undefined && labels.size > 1 && !soft)
    throw new InputError(`${path} has several labels (${listed}). Choose one with --label.`);
  const mask = new Uint8Array(values.length);
  for (let pixel = 0; pixel < mask.length; pixel++)
    mask[pixel] = +(label === undefined
      ? values[pixel] > (soft ? 127 : 0)
      : values[pixel] === label);
  if (!mask.includes(1))
    throw new InputError(`${path} has no label ${label ?? ''}. Choose from: ${listed}.`);
  return mask;
}

function decodeValues(file: NamedBytes): ValueImage | undefined {
  return isPng(file.bytes)
    ? decodePngValues(file)
    : isNpy(file.bytes)
      ? decodeNpy(file)
      : undefined;
}

function decodeRaw({ path, bytes }: NamedBytes, { width, height }: Size): ValueImage {
  const wanted = 4 * width * height;
  if (bytes.length !== wanted) {
    const cause =
      isJpeg(bytes) || /\.(png|npy|tiff?|exr|npz|pgm|pfm)$/i.test(path)
        ? 'is not a 16-bit PNG, a .npy file or raw float32. Save the depth as one of those.'
        : `has ${bytes.length} bytes, and float32 depth for a colour image of ${width} × ${height} has ${wanted}. It is cut short, or of another size or type.`;
    throw new InputError(`${path} ${cause}`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float32Array(width * height);
  for (let pixel = 0; pixel < values.length; pixel++)
    values[pixel] = view.getFloat32(4 * pixel, true);
  return { width, height, values, type: 'float' };
}

function checkSameSize(path: string, size: Size, otherPath: string, other: Size): void {
  if (size.width === other.width && size.height === other.height) return;
  throw new InputError(
    `${path} is ${size.width} × ${size.height}, but ${otherPath} is ${other.width} × ${other.height}. They must be the same size, and registered to each other.`,
  );
}

function inMetres({ values, type }: ValueImage, path: string, scale: number): Float32Array {
  const { depth, spread } = depthInMetres(values, type === 'integer', scale);
  if (!spread)
    throw new InputError(`${path} has no depth in any pixel. Check that it is the right file.`);
  if (isUsualDepth(spread, scale)) return depth;
  throw new InputError(
    `At ${scale} units a metre, ${path} shows things about ${Number((spread.middle / scale).toPrecision(2))} m away, so its depth is in another unit. Give its units in a metre, as in --depth-scale ${likelyDepthScale(spread) ?? 1000}.`,
  );
}

function intrinsicsOf(
  { intrinsics, hfov = APP_HFOV }: CameraOptions,
  { width, height }: Size,
  path: string,
): Intrinsics {
  if (!intrinsics) return intrinsicsFromFov(width, height, hfov);
  const [fx, fy, cx, cy] = intrinsics;
  const centered = cx > 0 && cx < width && cy > 0 && cy < height;
  if (centered && fx > width / 20 && fx < 2 * fy && fy < 2 * fx) return { fx, fy, cx, cy };
  throw new InputError(
    `The intrinsics ${intrinsics.join(',')} do not suit ${path}, which is ${width} × ${height}. Give fx,fy,cx,cy in its pixels.`,
  );
}
