import type { Intrinsics } from '../../cmp/scene-view.js';
import { toRadians } from '../../geometry/scalar.js';

/** One image of an RGB-D camera, with depth registered to colour. Row by row from the top left. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly intrinsics: Intrinsics;
  /** Three bytes a pixel. */
  readonly rgb: Uint8Array;
  /** Metres along the optical axis; 0 where there is no reading. */
  readonly depth: Float32Array;
}

/** Degrees across the frames of Monty's phone app. */
export const APP_HFOV = 54.201;

export type Pixel = readonly [x: number, y: number];

/** Which object of a frame is meant. With neither key, it is the one at the centre. */
export interface Attention {
  readonly at?: Pixel;
  /** A byte a pixel, which is not 0 on the object. */
  readonly mask?: Uint8Array;
}

/** Of a camera with square pixels, whose axis meets the middle of the image. */
export function intrinsicsFromFov(width: number, height: number, hfovDegrees: number): Intrinsics {
  const focal = width / 2 / Math.tan(toRadians(hfovDegrees) / 2);
  return { fx: focal, fy: focal, cx: (width - 1) / 2, cy: (height - 1) / 2 };
}

/** The pixel of a mask that is farthest from its outline and the image's, if it has any pixel. */
export function innermostPixel(mask: Uint8Array, width: number): Pixel | undefined {
  // A chamfer distance: 3 for a step to a side, and 4 for a step to a corner.
  const inset = new Int32Array(mask.length);
  const sweep = (way: 1 | -1): void => {
    for (let k = 0, at = way > 0 ? 0 : mask.length - 1; k < mask.length; k++, at += way) {
      if (mask[at] === 0) continue;
      const x = at % width;
      const before = at - way * width;
      const inner = x > 0 && x < width - 1 && before >= 0 && before < mask.length;
      const least = inner
        ? Math.min(inset[at - way], inset[before], inset[before - 1] + 1, inset[before + 1] + 1)
        : 0;
      inset[at] = way > 0 ? least + 3 : Math.min(inset[at], least + 3);
    }
  };
  sweep(1);
  sweep(-1);
  let deepest = 0;
  for (let at = 1; at < inset.length; at++) if (inset[at] > inset[deepest]) deepest = at;
  return inset[deepest] > 0 ? [deepest % width, Math.floor(deepest / width)] : undefined;
}
