import { z } from 'zod';
import { APP_HFOV } from '../../frameworks/sensors/frame/frame.js';
import { count, listOf, positive, section, text } from '../schema-parts.js';

const pixel = z.int().nonnegative();

export const framesSchema = section({
  /** A folder under MONTY_DATA. It is read unless `objects.paths` has a folder of frames. */
  dataset: text.default('worldimages/labeled_scenes'),
  /** The objects whose scene folders are shown, and the numbers of the frames. Null is all. */
  scenes: listOf(text).nullable().default(null),
  versions: z.array(pixel).min(1).nullable().default(null),
  /** With this, the folder is a stream: frames 0, 1, 2, … are awaited in turn. */
  stream: section({
    frames: count(1e6).default(100_000),
    /** Seconds to wait for each. Null is for ever. */
    timeout: positive.nullable().default(null),
  })
    .nullable()
    .default(null),
  /** fx, fy, cx and cy, in pixels. With null, the camera is described by `hfov`. */
  intrinsics: z
    .tuple([positive, positive, z.number(), z.number()], {
      error: 'must be four numbers: fx, fy, cx and cy',
    })
    .nullable()
    .default(null),
  /** Degrees across the image. The default is that of Monty's phone app. */
  hfov: z.number().min(1).max(170).default(APP_HFOV),
  /** The depth files' units in a metre. Null is 1000 for whole numbers, and 1 for floats. */
  depthScale: positive.nullable().default(null),
  /** The pixel that the object is under. Null is the centre. */
  at: z
    .tuple([pixel, pixel], { error: 'must be two whole numbers: x and y' })
    .nullable()
    .default(null),
  /** False leaves matching to `learning`'s matcher, which knows only what the patch senses. */
  checkView: z.boolean().default(true),
  /** When the view is checked: readings to take, and the score below which nothing matches. */
  readings: z.int().min(12).max(1000).default(90),
  leastScore: z.number().default(0.25),
});
