import { createCamera, type Lens } from '../../embodiment/camera.js';
import type { Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import type { Texture } from '../texture.js';
import type { DebugLines } from './debug-lines.js';
import { drawLines } from './draw-lines.js';
import { Renderer } from './renderer.js';
import type { View } from './scene.js';

export interface PictureOptions extends Lens {
  readonly lines?: DebugLines;
  /** How much of a line shows through what is in front of it, from 0 (the default) to 1. */
  readonly hiddenOpacity?: number;
  /** Red, green and blue, from 0 to 255. Default black. */
  readonly background?: Vec3;
}

/** Row by row from the top left. Debug lines are in the colours only. */
export interface Picture extends Texture {
  /** Metres along the optical axis, or 0 where nothing is seen. */
  readonly depth: Float32Array;
  /** The semantic id under each pixel, or 0. */
  readonly semantic: Uint16Array;
}

const MAX_PIXELS = 2 ** 25;

/** Renders every pixel of a view into arrays of its own. */
export function photograph(view: View, options: PictureOptions): Picture {
  const { width, height, lines, hiddenOpacity = 0, background = [0, 0, 0] } = options;
  checkLens(options);
  const camera = createCamera(options);
  const renderer = new Renderer(camera);
  const { depth, valid } = renderer.depthImage(view);
  const rgb = new Uint8Array(3 * depth.length);
  const semantic = new Uint16Array(depth.length);
  for (let pixel = 0; pixel < depth.length; pixel++) {
    rgb.set(valid[pixel] ? renderer.color(view, pixel) : background, 3 * pixel);
    semantic[pixel] = renderer.semanticId(view, pixel);
  }
  if (lines) drawLines({ camera, rgb, depth }, view.cameraToWorld, lines.segments, hiddenOpacity);
  return { width, height, rgb, depth, semantic };
}

function checkLens(lens: Lens): void {
  const { width, height, hfov = 90 } = lens;
  const whole = [width, height].every((side) => Number.isInteger(side) && side > 0);
  if (!whole || width * height > MAX_PIXELS) {
    throw new InputError(
      `A picture cannot be ${width} × ${height}. Give whole numbers of pixels, at most ${MAX_PIXELS} in all.`,
    );
  }
  const { pixelPitch, near, far } = createCamera(lens);
  if (!(hfov > 0 && hfov < 180 && pixelPitch > 0 && pixelPitch < Infinity)) {
    throw new InputError('Give an hfov between 0 and 180 degrees, and a zoom above 0.');
  }
  if (!(near > 0 && far > near)) throw new InputError('Give a near above 0, and a far beyond it.');
}
