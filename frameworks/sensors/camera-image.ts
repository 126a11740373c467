import type { Intrinsics } from '../cmp/scene-view.js';
import { checkedPose, itemsOf } from '../geometry/checks.js';
import type { Pose } from '../geometry/pose.js';
import { toRadians } from '../geometry/scalar.js';
import { InputError } from '../input/input-error.js';
import { runsToOne } from './color.js';

/** A depth camera's image, large or small, row by row from the top left. It is not kept. */
export interface CameraImage {
  readonly width: number;
  readonly height: number;
  /** Give these, or else `hfov`: degrees across an image whose axis meets its middle. */
  readonly intrinsics?: Intrinsics;
  readonly hfov?: number;
  /** Metres along the optical axis. 0 or NaN is no reading; Infinity says that nothing is there. */
  readonly depth: ArrayLike<number>;
  /** Three or four numbers a pixel, from 0 to 255. */
  readonly rgb?: ArrayLike<number>;
  /** A number a pixel, which is 0 or false on whatever is not the object. */
  readonly mask?: ArrayLike<number | boolean>;
  /** Camera to body. The camera looks along its −Z, with +X right and +Y up. */
  readonly pose: Pose;
  /** The column and row to sense. */
  readonly at?: readonly [x: number, y: number];
}

export type CheckedImage = CameraImage & { readonly intrinsics: Intrinsics };

/** @param source starts the message @throws InputError for the first field that is wrong */
export function checkedImage(image: unknown, source: string): CheckedImage {
  const given = Object(image) as CameraImage;
  const { width, height, depth, rgb, mask, at } = given;
  const insist = (holds: boolean, problem: string): void => {
    if (!holds) throw new InputError(`${source}: ${problem}`);
  };
  insist(
    [width, height].every((side) => Number.isInteger(side) && side > 0),
    'give the image\'s "width" and "height", in pixels.',
  );
  const fits = (name: string, values: unknown, perPixel: readonly number[]): void => {
    const { length = 0, 0: first } = Object(values) as Partial<ArrayLike<unknown>>;
    const wanted = perPixel.map((count) => count * width * height);
    insist(
      wanted.includes(length) && (typeof first === 'number' || name === 'mask'),
      `"${name}" must be one flat list of ${wanted.join(' or ')} numbers for ${width} × ${height} pixels, and has ${length} items.`,
    );
  };
  fits('depth', depth, [1]);
  insist(
    !ArrayBuffer.isView(depth) || depth instanceof Float32Array || depth instanceof Float64Array,
    '"depth" holds whole numbers, and must be metres. Try Float32Array.from(depth, (mm) => mm / 1000).',
  );
  if (rgb) fits('rgb', rgb, [3, 4]);
  insist(
    !rgb || !runsToOne(rgb, rgb.length / (width * height)),
    '"rgb" has levels from 0 to 1. Multiply them by 255.',
  );
  if (mask) fits('mask', mask, [1]);
  const [x, y] = itemsOf(at) as number[];
  insist(
    !at || (x >= 0 && y >= 0 && x <= width - 1 && y <= height - 1),
    `"at" must be a column and a row of the ${width} × ${height} image.`,
  );
  const intrinsics = given.intrinsics ?? fromFov(given);
  const { fx, fy, cx, cy } = intrinsics;
  insist(
    [fx, fy, cx, cy].every(Number.isFinite) && fx > 0 && fy > 0,
    'give "intrinsics" as {fx, fy, cx, cy} in pixels, or "hfov" in degrees between 0 and 180.',
  );
  const pose = checkedPose(given.pose, `${source}: pose`);
  return { width, height, depth, rgb, mask, at, intrinsics, pose };
}

function fromFov({ width, height, hfov = NaN }: CameraImage): Intrinsics {
  const focal = hfov > 0 && hfov < 180 ? width / 2 / Math.tan(toRadians(hfov) / 2) : NaN;
  return { fx: focal, fy: focal, cx: (width - 1) / 2, cy: (height - 1) / 2 };
}
