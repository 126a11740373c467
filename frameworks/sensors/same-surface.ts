import { depthTolerance, type Patch } from './patch.js';

/** A clean image is sampled about this many times across; a noisy one at every pixel. */
const SAMPLES_ACROSS = 16;

/** A lattice of pixels, with a border of one sample that is never on the surface. */
export interface SurfaceSamples {
  readonly columns: number;
  readonly rows: number;
  /** Pixels between samples. */
  readonly stride: number;
  /** The image position of the first sample, which is in the border. */
  readonly firstColumn: number;
  readonly firstRow: number;
  /** Row by row; 0 where a sample is off the surface. The next trace overwrites it. */
  readonly depths: Float32Array;
}

let candidates = new Float32Array(0);
let accepted = new Float32Array(0);
let frontier = new Int32Array(0);

/**
 * The samples within `radius` pixels of the optical axis that can be reached from the anchor
 * without a jump in depth. That leaves out whatever lies across a step edge, in front or behind.
 */
export function traceSurface(patch: Patch, radius: number = Infinity): SurfaceSamples {
  const { width, height } = patch.camera;
  const across = Math.min(2 * radius, width, height);
  const stride = patch.noisy ? 1 : Math.max(1, Math.round(across / SAMPLES_ACROSS));
  const [column, row] = [patch.anchor % width, Math.floor(patch.anchor / width)];
  const samplesIn = (pixels: number): number =>
    Math.floor(Math.min(pixels, radius + 0.5) / stride) + 1;
  const [left, above] = [samplesIn(column), samplesIn(row)];
  const columns = left + 1 + samplesIn(width - 1 - column);
  const rows = above + 1 + samplesIn(height - 1 - row);
  if (accepted.length < columns * rows) {
    candidates = new Float32Array(columns * rows);
    accepted = new Float32Array(columns * rows);
    frontier = new Int32Array(columns * rows);
  }
  const [firstColumn, firstRow] = [column - left * stride, row - above * stride];
  const samples = { columns, rows, stride, firstColumn, firstRow, depths: accepted };
  gatherCandidates(patch, samples, radius);
  flood(samples, above * columns + left, patch.anchorDepth, depthTolerance(patch, stride));
  return samples;
}

/** Copies the depths of the samples in the window and in reach. The rest are NaN. */
function gatherCandidates(patch: Patch, samples: SurfaceSamples, radius: number): void {
  const { depth, valid, reach } = patch;
  const { columns, rows, stride, firstColumn, firstRow } = samples;
  const { width, height } = patch.camera;
  const middle = ((width - 1) / 2 - firstColumn) / stride;
  const open = candidates.fill(NaN, 0, columns * rows);
  for (let row = 1; row < rows - 1; row++) {
    const imageRow = firstRow + row * stride;
    const down = imageRow - (height - 1) / 2;
    if (Math.abs(down) > radius) continue;
    const halfChord = Math.sqrt(radius * radius - down * down) / stride;
    const first = Math.max(1, Math.ceil(middle - halfChord)) | 0;
    const last = Math.min(columns - 2, middle + halfChord) | 0;
    for (let column = first; column <= last; column++) {
      const pixel = imageRow * width + firstColumn + column * stride;
      const value = depth[pixel];
      if (valid[pixel] !== 0 && value > 0 && value < reach) open[row * columns + column] = value;
    }
  }
}

/** Moves the candidates connected to `start` into the samples. NaN fails every comparison. */
function flood(samples: SurfaceSamples, start: number, depth: number, tolerance: number): void {
  const { columns, rows, depths } = samples;
  const open = candidates;
  const stack = frontier;
  depths.fill(0, 0, columns * rows);
  depths[start] = depth;
  open[start] = NaN;
  stack[0] = start;
  for (let size = 1; size > 0;) {
    const from = stack[--size];
    const here = depths[from];
    for (let side = 0; side < 4; side++) {
      const to = from + (side < 2 ? (2 * side - 1) * columns : 2 * side - 5);
      if (!(Math.abs(open[to] - here) <= tolerance)) continue;
      depths[to] = open[to];
      open[to] = NaN;
      stack[size++] = to;
    }
  }
}

export interface SurfaceExtent {
  /** The share of the image that shows the surface. */
  readonly coverage: number;
  readonly minDepth: number;
  readonly meanDepth: number;
}

/** Measures the anchor's surface over the whole image. */
export function measureSurface(patch: Patch): SurfaceExtent {
  const { columns, rows, depths } = traceSurface(patch);
  let count = 0;
  let sum = 0;
  let minDepth = Infinity;
  for (let at = columns; at < columns * (rows - 1); at++) {
    const depth = depths[at];
    if (depth === 0) continue;
    count++;
    sum += depth;
    if (depth < minDepth) minDepth = depth;
  }
  return { coverage: count / ((columns - 2) * (rows - 2)), minDepth, meanDepth: sum / count };
}
