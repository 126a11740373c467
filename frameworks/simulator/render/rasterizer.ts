import type { Camera } from '../../embodiment/camera.js';
import type { Pose } from '../../geometry/pose.js';
import { toMatrix } from '../../geometry/rotation.js';
import type { Vec3 } from '../../geometry/vector.js';
import { WALK_STACK_SIZE } from '../surface/bvh.js';
import type { Surface } from '../surface/surface.js';

/** Triangles grow by this many pixels, so that rounding opens no crack between two. */
const EDGE_SLACK = 1e-7;

const PLANES = 6;
const ALL_PLANES = (1 << PLANES) - 1;

/**
 * Finds the nearest triangle under each pixel's centre.
 *
 * It works in homogeneous pixel coordinates, (column · depth, row · depth, depth), and never divides
 * by a corner's depth to find an edge. So a triangle that passes behind the camera needs no
 * clipping: its edges, and 1 / depth, are still linear across the image.
 */
export class Rasterizer {
  /** For each pixel, 1 / depth. It means nothing where no triangle is seen. */
  readonly nearness: Float64Array;
  /** For each pixel, the triangle seen plus its surface's `firstId`, or −1. */
  readonly ids: Int32Array;
  private readonly camera: Camera;
  /** Three rows of four, from the object's frame to homogeneous pixels. */
  private readonly projection: Float64Array = new Float64Array(12);
  /** The frustum in the object's frame: rows of four that are positive inside. */
  private readonly planes: Float64Array = new Float64Array(4 * PLANES);
  private readonly waiting: Int32Array = new Int32Array(2 * WALK_STACK_SIZE);

  constructor(camera: Camera) {
    this.camera = camera;
    this.nearness = new Float64Array(camera.width * camera.height);
    this.ids = new Int32Array(camera.width * camera.height);
  }

  clear(): void {
    // Starting at the far plane makes the depth test clip there too.
    this.nearness.fill(1 / this.camera.far);
    this.ids.fill(-1);
  }

  draw(surface: Surface, objectToCamera: Pose, scale: Vec3, firstId: number): void {
    this.aim(objectToCamera, scale);
    const { boxes, links } = surface;
    const { planes, waiting } = this;
    const handedness = scale[0] * scale[1] * scale[2] < 0 ? -1 : 1;
    waiting[0] = 0;
    waiting[1] = ALL_PLANES;
    for (let top = 2; top > 0;) {
      const parentCuts = waiting[--top];
      const node = waiting[--top];
      const cuts = parentCuts && cuttingPlanes(planes, parentCuts, boxes, node);
      if (cuts < 0) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      for (let triangle = first; triangle < first + count; triangle++) {
        this.drawTriangle(surface, triangle, handedness, firstId + triangle);
      }
      if (count > 0) continue;
      waiting[top++] = first;
      waiting[top++] = cuts;
      waiting[top++] = first + 1;
      waiting[top++] = cuts;
    }
  }

  private aim({ position, rotation }: Pose, scale: Vec3): void {
    const { width, height, pixelPitch, near, far } = this.camera;
    const { projection, planes } = this;
    const turn = toMatrix(rotation);
    for (let k = 0; k < 4; k++) {
      const x = k < 3 ? turn[k] * scale[k] : position[0];
      const y = k < 3 ? turn[3 + k] * scale[k] : position[1];
      const depth = k < 3 ? -turn[6 + k] * scale[k] : -position[2];
      const column = ((width - 1) / 2) * depth + x / pixelPitch;
      const row = ((height - 1) / 2) * depth - y / pixelPitch;
      projection[k] = column;
      projection[4 + k] = row;
      projection[8 + k] = depth;
      planes[k] = column + 0.5 * depth;
      planes[4 + k] = (width - 0.5) * depth - column;
      planes[8 + k] = row + 0.5 * depth;
      planes[12 + k] = (height - 0.5) * depth - row;
      planes[16 + k] = k < 3 ? depth : depth - near;
      planes[20 + k] = k < 3 ? -depth : far - depth;
    }
  }

  // prettier-ignore
  private drawTriangle(surface: Surface, triangle: number, handedness: number, id: number): void {
    const { vertices, corners, outward } = surface;
    const { projection: m, nearness, ids } = this;
    const { width, height, near } = this.camera;
    const a = 3 * corners[3 * triangle];
    const b = 3 * corners[3 * triangle + 1];
    const c = 3 * corners[3 * triangle + 2];
    const ax = project(m, 0, vertices, a), ay = project(m, 4, vertices, a), aw = project(m, 8, vertices, a);
    const bx = project(m, 0, vertices, b), by = project(m, 4, vertices, b), bw = project(m, 8, vertices, b);
    const cx = project(m, 0, vertices, c), cy = project(m, 4, vertices, c), cw = project(m, 8, vertices, c);

    // The edge facing each corner is the line  x · column + y · row + w = 0.
    const x0 = by * cw - bw * cy, y0 = bw * cx - bx * cw, w0 = bx * cy - by * cx;
    const determinant = ax * x0 + ay * y0 + aw * w0;
    // Rows run downwards, so a triangle seen from its anticlockwise side has a negative determinant.
    if (determinant === 0 || determinant * handedness * outward[triangle] > 0) return;

    let top = 0, bottom = height - 1, left = 0, right = width - 1;
    if (aw > 0 && bw > 0 && cw > 0) {
      const ia = 1 / aw, ib = 1 / bw, ic = 1 / cw;
      top = firstPixel(Math.min(ay * ia, by * ib, cy * ic), height);
      bottom = lastPixel(Math.max(ay * ia, by * ib, cy * ic), height);
      if (top > bottom) return;
      left = firstPixel(Math.min(ax * ia, bx * ib, cx * ic), width);
      right = lastPixel(Math.max(ax * ia, bx * ib, cx * ic), width);
      if (left > right) return;
    } else if (aw < near && bw < near && cw < near) return;

    const x1 = cy * aw - cw * ay, y1 = cw * ax - cx * aw, w1 = cx * ay - cy * ax;
    const x2 = ay * bw - aw * by, y2 = aw * bx - ax * bw, w2 = ax * by - ay * bx;
    const perColumn = (x0 + x1 + x2) / determinant;
    const perRow = (y0 + y1 + y2) / determinant;
    const atOrigin = (w0 + w1 + w2) / determinant;

    // Each edge crosses a row at  slope · row + offset,  and either opens or closes the span there.
    const side = determinant > 0 ? 1 : -1;
    const run0 = x0 || LEVEL, run1 = x1 || LEVEL, run2 = x2 || LEVEL;
    const slope0 = -y0 / run0, offset0 = -widen(x0, y0, w0, side) / run0, opens0 = side * run0 > 0;
    const slope1 = -y1 / run1, offset1 = -widen(x1, y1, w1, side) / run1, opens1 = side * run1 > 0;
    const slope2 = -y2 / run2, offset2 = -widen(x2, y2, w2, side) / run2, opens2 = side * run2 > 0;
    const nearest = 1 / near;
    for (let row = top; row <= bottom; row++) {
      const cross0 = slope0 * row + offset0;
      const cross1 = slope1 * row + offset1;
      const cross2 = slope2 * row + offset2;
      let from = left, to = right;
      if (opens0) from = cross0 > from ? cross0 : from;
      else to = cross0 < to ? cross0 : to;
      if (opens1) from = cross1 > from ? cross1 : from;
      else to = cross1 < to ? cross1 : to;
      if (opens2) from = cross2 > from ? cross2 : from;
      else to = cross2 < to ? cross2 : to;
      if (from > to) continue;
      const start = Math.ceil(from) | 0;
      const last = row * width + (to | 0);
      let value = perColumn * start + perRow * row + atOrigin;
      for (let pixel = row * width + start; pixel <= last; pixel++, value += perColumn) {
        if (value <= nearness[pixel] || value > nearest) continue;
        nearness[pixel] = value;
        ids[pixel] = id;
      }
    }
  }
}

/** Stands in for zero, so that a level edge crosses each row far off to the proper side. */
const LEVEL = 1e-150;

function project(m: Float64Array, row: number, vertices: Float32Array, at: number): number {
  return (
    m[row] * vertices[at] +
    m[row + 1] * vertices[at + 1] +
    m[row + 2] * vertices[at + 2] +
    m[row + 3]
  );
}

function widen(x: number, y: number, w: number, side: number): number {
  return w + side * EDGE_SLACK * (Math.abs(x) + Math.abs(y));
}

function firstPixel(from: number, size: number): number {
  return from <= 0 ? 0 : from >= size ? size : Math.ceil(from - EDGE_SLACK) | 0;
}

function lastPixel(to: number, size: number): number {
  return to >= size - 1 ? size - 1 : to <= -1 ? -1 : Math.floor(to + EDGE_SLACK) | 0;
}

/** Of the planes whose bits are set, those that cut a node's box; or −1 if one shuts it out. */
function cuttingPlanes(
  planes: Float64Array,
  bits: number,
  boxes: Float32Array,
  node: number,
): number {
  const at = 6 * node;
  let cuts = bits;
  for (let plane = 0; plane < PLANES; plane++) {
    if ((bits & (1 << plane)) === 0) continue;
    const x = planes[4 * plane], y = planes[4 * plane + 1], z = planes[4 * plane + 2]; // prettier-ignore
    const middle = x * boxes[at] + y * boxes[at + 1] + z * boxes[at + 2] + planes[4 * plane + 3];
    const reach =
      Math.abs(x) * boxes[at + 3] + Math.abs(y) * boxes[at + 4] + Math.abs(z) * boxes[at + 5];
    if (middle < -reach) return -1;
    if (middle > reach) cuts ^= 1 << plane;
  }
  return cuts;
}
