import type { Camera } from '../../embodiment/camera.js';
import { invert, transformPoint, type Pose } from '../../geometry/pose.js';
import { clamp } from '../../geometry/scalar.js';
import { along, subtract, type Vec3 } from '../../geometry/vector.js';
import type { Segment } from './debug-lines.js';

/** A line on a surface wins against it if it is no farther behind than this share of the depth. */
const DEPTH_SLACK = 0.005;

interface Canvas {
  readonly camera: Camera;
  readonly rgb: Uint8Array;
  /** Of the surfaces. It is 0 where there is none. */
  readonly depth: Float32Array;
  /** Of the lines drawn so far, likewise. */
  readonly lineDepth: Float32Array;
}

/** An end of a segment in the image. */
interface End {
  readonly column: number;
  readonly row: number;
  readonly depth: number;
  readonly color: Vec3;
}

const mix = (a: Vec3, b: Vec3, share: number): Vec3 => along(a, subtract(b, a), share);

/** Draws into `rgb`. @param hiddenOpacity how much of a line shows through what is in front of it */
export function drawLines(
  image: Omit<Canvas, 'lineDepth'>,
  cameraToWorld: Pose,
  segments: readonly Segment[],
  hiddenOpacity: number,
): void {
  const canvas = { ...image, lineDepth: new Float32Array(image.depth.length) };
  const surfaces = image.rgb.slice();
  const worldToCamera = invert(cameraToWorld);
  for (const segment of segments) {
    const ends = visibleEnds(segment, worldToCamera, image.camera);
    if (ends) stroke(canvas, ends, segment.width / 2);
  }
  canvas.lineDepth.forEach((depth, pixel) => {
    const hidden = image.depth[pixel] > 0 && depth > image.depth[pixel] * (1 + DEPTH_SLACK);
    if (!hidden) return;
    for (let at = 3 * pixel; at < 3 * pixel + 3; at++) {
      image.rgb[at] = Math.round(surfaces[at] + hiddenOpacity * (image.rgb[at] - surfaces[at]));
    }
  });
}

/** The ends of the part that lies between the near and far planes, if any does. */
function visibleEnds(segment: Segment, worldToCamera: Pose, camera: Camera): End[] | undefined {
  const { width, height, pixelPitch, near, far } = camera;
  const [from, to] = [segment.from, segment.to].map((end) => transformPoint(worldToCamera, end));
  const [first, last] = [-from[2], -to[2]];
  if (Math.max(first, last) < near || Math.min(first, last) > far) return undefined;
  return [first, last].map((unclipped, end) => {
    const depth = clamp(unclipped, near, far);
    const share = depth === unclipped ? end : (depth - first) / (last - first);
    const [x, y] = mix(from, to, share);
    return {
      column: (width - 1) / 2 + x / depth / pixelPitch,
      row: (height - 1) / 2 - y / depth / pixelPitch,
      depth,
      color: mix(segment.fromColor, segment.toColor, share),
    };
  });
}

/** Paints the pixels whose centres are within `radius` of the segment. */
function stroke({ camera, rgb, lineDepth }: Canvas, [a, b]: readonly End[], radius: number): void {
  const [across, down] = [b.column - a.column, b.row - a.row];
  const reach = Math.max(radius, 0.5);
  const columnAt = (row: number): number => a.column + across * clamp((row - a.row) / down, 0, 1);
  const bottom = Math.min(camera.height - 1, Math.max(a.row, b.row) + reach);
  for (let row = Math.max(0, Math.ceil(Math.min(a.row, b.row) - reach)); row <= bottom; row++) {
    const span = down === 0 ? [a.column, b.column] : [columnAt(row - reach), columnAt(row + reach)];
    const right = Math.min(camera.width - 1, Math.max(...span) + reach);
    for (
      let column = Math.max(0, Math.ceil(Math.min(...span) - reach));
      column <= right;
      column++
    ) {
      // The nudge gives a pixel at exactly the radius to one side of the line only.
      const [x, y] = [column - a.column + 1e-6, row - a.row + 1e-6];
      const share = clamp((x * across + y * down) / (across ** 2 + down ** 2 || 1), 0, 1);
      if (Math.hypot(x - share * across, y - share * down) > reach) continue;
      // It is 1 / depth that is linear across the image.
      const depth = 1 / ((1 - share) / a.depth + share / b.depth);
      const pixel = row * camera.width + column;
      if (lineDepth[pixel] > 0 && lineDepth[pixel] < Math.fround(depth)) continue;
      lineDepth[pixel] = depth;
      const color = mix(a.color, b.color, (share * depth) / b.depth);
      rgb.set(
        color.map((value) => clamp(Math.round(value), 0, 255)),
        3 * pixel,
      );
    }
  }
}
