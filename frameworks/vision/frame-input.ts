import type { Intrinsics } from '../cmp/scene-view.js';
import { InputError } from '../input/input-error.js';
import { runsToOne } from '../sensors/color.js';
import { depthInMetres, likelyDepthScale } from '../sensors/frame/depth-units.js';
import type { Attention, Frame, Pixel } from '../sensors/frame/frame.js';

/* Frames as a user's code has them. JavaScript can pass anything, so nothing here trusts a type. */

/** One image of an RGB-D camera, with depth registered to colour. Row by row from the top left. */
export interface FrameInput {
  readonly width: number;
  readonly height: number;
  /** In pixels. A list is fx, fy, cx and cy; or the 3 × 3 camera matrix, flat or in rows. */
  readonly intrinsics: Intrinsics | ArrayLike<number> | readonly (readonly number[])[];
  /** From 0 to 255: RGB, or RGBA as a canvas gives it. */
  readonly rgb: ArrayLike<number>;
  /** Along the optical axis. 0, NaN, infinity, a negative and the integer 65535 are no reading. */
  readonly depth: ArrayLike<number>;
  /** Depth units in a metre. Default: 1000 for a typed array of integers, and otherwise 1. */
  readonly depthScale?: number;
}

/** Which object of a frame is meant. With neither key, it is the one at the centre. */
export interface AttentionInput {
  readonly at?: Pixel;
  /** A value a pixel, which is true, or at least 0.5, on the object. */
  readonly mask?: ArrayLike<number | boolean>;
}

/** Metres. A frame with next to nothing between these is in another unit than it is said to be. */
const [MIN_DEPTH, MAX_DEPTH] = [0.01, 20];

/** The depth is a copy, so the camera may reuse its buffer. @throws InputError */
export function checkedFrame(input: FrameInput): Frame {
  const { width, height } = Object(input) as FrameInput;
  if (![width, height].every((side) => Number.isInteger(side) && side > 0))
    throw new InputError(
      'A frame is { width, height, intrinsics, rgb, depth }, with its width and height in whole pixels.',
    );
  const intrinsics = checkedIntrinsics(input);
  return { width, height, intrinsics, rgb: checkedColor(input), depth: checkedDepth(input) };
}

/** Whether the pixel is inside the frame is left to `attend`. @throws InputError */
export function checkedAttention({ at, mask }: AttentionInput, frame: Frame): Attention {
  return {
    at: isGiven(at) ? checkedPixel(at) : undefined,
    mask: isGiven(mask) ? checkedMask(mask, frame) : undefined,
  };
}

const isGiven = <T>(value: T | null | undefined): value is T =>
  value !== undefined && value !== null;

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** Such as `Uint16Array`. Unlike `instanceof`, this holds for an array from another realm. */
const typeOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** @param channels the counts of values a pixel that are allowed. Returns the one that it has. */
function channelsOf(
  key: string,
  values: unknown,
  { width, height }: Pick<Frame, 'width' | 'height'>,
  channels: readonly number[] = [1],
): number {
  if (!isList(values) || !['number', 'boolean'].includes(typeof (values[0] ?? 0)))
    throw new InputError(`"${key}" must be a flat array or a typed array of numbers, row by row.`);
  const found = values.length / (width * height);
  if (channels.includes(found)) return found;
  const wanted = channels.map((count) => `${count * width * height} (${count} a pixel)`);
  throw new InputError(
    `"${key}" has ${values.length} values, and a frame of ${width} × ${height} needs ${wanted.join(' or ')}.`,
  );
}

function checkedColor(input: FrameInput): Uint8Array {
  const { rgb, width, height } = input;
  const channels = channelsOf('rgb', rgb, input, [3, 4]);
  if (channels === 3 && rgb instanceof Uint8Array) return rgb;
  const bytes = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; to < bytes.length; from += channels - 3) {
    for (const end = to + 3; to < end; from++, to++) {
      const level = rgb[from];
      if (!(level >= 0 && level <= 255))
        throw new InputError(`"rgb" has the value ${level}. Give levels from 0 to 255.`);
      bytes[to] = level + 0.5;
    }
  }
  if (runsToOne(rgb, channels))
    throw new InputError('"rgb" has levels from 0 to 1. Multiply them by 255.');
  return bytes;
}

function checkedDepth(input: FrameInput): Float32Array {
  const type = typeOf(input.depth);
  if (/nt8/.test(type))
    throw new InputError(
      '"depth" is an array of bytes. View its buffer as the Uint16Array or Float32Array that the camera wrote.',
    );
  channelsOf('depth', input.depth, input);
  const integer = /nt(16|32)/.test(type);
  const scale = input.depthScale ?? (integer ? 1000 : 1);
  if (!(Number.isFinite(scale) && scale > 0))
    throw new InputError('"depthScale" must be the depth units in a metre, such as 1000.');
  const { depth, spread } = depthInMetres(input.depth, integer, scale);
  if (!spread && Array.from(input.depth).some((value) => value < 0 && value > -Infinity))
    throw new InputError('"depth" is negative. Give the distance in front of the camera.');
  if (!spread || (spread.near / scale < MAX_DEPTH && spread.far / scale > MIN_DEPTH)) return depth;
  const mend = likelyDepthScale(spread) ?? (spread.far < MIN_DEPTH ? 0.001 : 1000);
  throw new InputError(
    `"depth" puts things about ${Number((spread.middle / scale).toPrecision(2))} m away, so it is in another unit. Give its units in a metre, as in depthScale: ${mend}.`,
  );
}

function checkedIntrinsics({ intrinsics, width }: FrameInput): Intrinsics {
  const { fx, fy, cx, cy } = isList(intrinsics)
    ? intrinsicsIn(Array.from<number | readonly number[]>(intrinsics).flat())
    : (Object(intrinsics) as Intrinsics);
  if (![fx, fy, cx, cy].every(Number.isFinite))
    throw new InputError(
      '"intrinsics" must be { fx, fy, cx, cy }, those four numbers, or a 3 × 3 camera matrix. intrinsicsFromFov makes them from a field of view.',
    );
  // The principal point may be anywhere, since a frame may be cut from a larger one.
  if (fx > width / 20 && fx < 2 * fy && fy < 2 * fx) return { fx, fy, cx, cy };
  throw new InputError(
    `"intrinsics" has the focal lengths ${fx} and ${fy}, which do not suit a frame ${width} wide. Give them in its pixels.`,
  );
}

/** NaN if the list is neither four numbers nor a camera matrix, by rows or by columns. */
function intrinsicsIn(k: readonly number[]): Intrinsics {
  if (k.length === 4) return { fx: k[0], fy: k[1], cx: k[2], cy: k[3] };
  const isMatrix = k.length === 9 && k[8] === 1;
  return { fx: isMatrix ? k[0] : NaN, fy: k[4], cx: k[2] || k[6], cy: k[5] || k[7] };
}

/** A click or a detector's box gives fractions. */
function checkedPixel(at: Pixel): Pixel {
  if (isList(at) && Number.isFinite(at[0]) && Number.isFinite(at[1]) && [...at].length === 2)
    return [Math.floor(at[0]), Math.floor(at[1])];
  throw new InputError('"at" must be [x, y], in pixels from the top left.');
}

function checkedMask(mask: ArrayLike<number | boolean>, frame: Frame): Uint8Array {
  channelsOf('mask', mask, frame);
  const bytes = new Uint8Array(mask.length);
  for (let pixel = 0; pixel < bytes.length; pixel++) bytes[pixel] = +(+mask[pixel] >= 0.5);
  return bytes;
}
