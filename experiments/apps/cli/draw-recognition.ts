import { PNG } from 'pngjs';
import { cellAt, depthError, project } from '../../../frameworks/cmp/scene-view.js';
import type { AttendedFrame } from '../../../frameworks/sensors/frame/attend.js';
import type { Frame, Pixel } from '../../../frameworks/sensors/frame/frame.js';
import { transformPoint } from '../../../frameworks/geometry/pose.js';
import { rotate } from '../../../frameworks/geometry/rotation.js';
import { best, range } from '../../../frameworks/geometry/scalar.js';
import {
  boundsOf,
  centerOf,
  diagonalOf,
  dot,
  along,
  vectorAt,
  X_AXIS,
  Y_AXIS,
  Z_AXIS,
  type Vec3,
} from '../../../frameworks/geometry/vector.js';
import { aspectsOf } from '../../../frameworks/learning/view/aspects.js';
import type { NodeTable } from '../../../frameworks/memory/node-table.js';
import type { FrameRecognition } from '../../../frameworks/vision/frame-recognizer.js';

const MODEL: Vec3 = [0, 255, 120];
const PATH: Vec3 = [0, 200, 255];
const WHITE: Vec3 = [255, 255, 255];
const AXES: readonly (readonly [direction: Vec3, color: Vec3])[] = [
  [X_AXIS, [255, 40, 40]],
  [Y_AXIS, [40, 200, 40]],
  [Z_AXIS, [60, 90, 255]],
];

/** A PNG of the frame twice: with the patch's path, and with the model at its found pose. */
export function drawRecognition({ attended, path, found }: FrameRecognition): Uint8Array {
  const { frame } = attended;
  const png = new PNG({ width: 2 * frame.width, height: frame.height });
  const [left, right] = [new Panel(png, frame, 0), new Panel(png, frame, frame.width)];
  path.slice(1).forEach((pixel, at) => left.line(path[at], pixel, PATH, 0, 0.3));
  for (const pixel of path) left.dot(pixel, PATH, 2);
  left.dot(path[0], WHITE, 4);
  if (found) drawModel(right, attended, found);
  return PNG.sync.write(png, { colorType: 2, filterType: 1, deflateLevel: 3 });
}

function drawModel(
  panel: Panel,
  { frame: { intrinsics }, view }: AttendedFrame,
  { model, pose }: NonNullable<FrameRecognition['found']>,
): void {
  const { objectToBody } = pose;
  const inImage = (point: Vec3): Pixel => project(intrinsics, transformPoint(objectToBody, point));
  const aspects = aspectsOf(model);
  const seenShare = ({ count, locations }: NodeTable): number =>
    range(count).filter((node) => {
      const [x, y, z] = transformPoint(objectToBody, vectorAt(locations, 3 * node));
      return Math.abs(view.depths[cellAt(view, x, y, z)] + z) < 2 * depthError(z);
    }).length / count;
  const { count, locations, normals } = best(aspects, seenShare) ?? aspects[0];
  for (let node = 0; node < count; node++) {
    const place = transformPoint(objectToBody, vectorAt(locations, 3 * node));
    const facesCamera = dot(rotate(objectToBody.rotation, vectorAt(normals, 3 * node)), place) < 0;
    if (facesCamera && place[2] < 0) panel.dot(project(intrinsics, place), MODEL, 1, 0.7);
  }
  const bounds = boundsOf(locations);
  for (const [axis, color] of AXES) {
    const direction = model.origin ? rotate(model.origin.meshToModel.rotation, axis) : axis;
    panel.line(
      inImage(centerOf(bounds)),
      inImage(along(centerOf(bounds), direction, diagonalOf(bounds) / 2)),
      color,
      1.5,
      1,
    );
  }
}

/** One copy of the frame in a picture. Radii are pixels of a frame that is 640 wide. */
class Panel {
  private readonly png: PNG;
  private readonly frame: Frame;
  private readonly left: number;

  constructor(png: PNG, frame: Frame, left: number) {
    this.png = png;
    this.frame = frame;
    this.left = left;
    for (let y = 0, from = 0; y < frame.height; y++) {
      for (let x = 0, to = 4 * (y * png.width + left); x < frame.width; x++, from += 3, to += 4) {
        for (let channel = 0; channel < 3; channel++)
          png.data[to + channel] = frame.rgb[from + channel];
        png.data[to + 3] = 255;
      }
    }
  }

  dot([x, y]: Pixel, color: Vec3, radius: number, opacity: number = 1): void {
    const { width, height } = this.frame;
    const reach = Math.max(0.71, (radius * width) / 640);
    for (
      let row = Math.max(0, Math.ceil(y - reach));
      row <= Math.min(height - 1, y + reach);
      row++
    ) {
      for (
        let column = Math.max(0, Math.ceil(x - reach));
        column <= Math.min(width - 1, x + reach);
        column++
      ) {
        if (Math.hypot(column - x, row - y) > reach) continue;
        const at = 4 * (row * this.png.width + this.left + column);
        color.forEach(
          (level, channel) =>
            (this.png.data[at + channel] += opacity * (level - this.png.data[at + channel])),
        );
      }
    }
  }

  line(from: Pixel, to: Pixel, color: Vec3, radius: number, opacity: number): void {
    const steps = Math.min(Math.hypot(to[0] - from[0], to[1] - from[1]), 4 * this.frame.width);
    for (let step = 0; step < steps; step++) {
      const share = step / steps;
      this.dot(
        [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])],
        color,
        radius,
        opacity,
      );
    }
  }
}
