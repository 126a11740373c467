import { depthError, pointAt, type SceneView } from '../../cmp/scene-view.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { Frame } from './frame.js';

/** Cells on each side of a cell that its normal is fitted to. */
const NORMAL_REACH = 2;
/** Depth gained per unit of sideways distance (68°), beyond which a surface counts as broken. */
const STEEPEST_SLOPE = 2.5;

type Cells = Omit<SceneView, 'normals' | 'outlined'>;

/** The most that one surface's depth differs between neighbouring cells. */
export function stepTolerance(
  { intrinsics }: Pick<SceneView, 'intrinsics'>,
  depth: number,
): number {
  return (STEEPEST_SLOPE * depth) / intrinsics.fx + depthError(depth);
}

/**
 * Averages a frame over squares of `stride` pixels, which fills pinholes and smooths quantised
 * depth. Every cell's role is left as `other`.
 */
export function glance(frame: Frame, stride: number, gains: Vec3): Omit<SceneView, 'outlined'> {
  const { fx, fy, cx, cy } = frame.intrinsics;
  const columns = Math.ceil(frame.width / stride);
  const rows = Math.ceil(frame.height / stride);
  const inCells = (center: number): number => (center + 0.5) / stride - 0.5;
  const cells: Cells = {
    columns,
    rows,
    intrinsics: { fx: fx / stride, fy: fy / stride, cx: inCells(cx), cy: inCells(cy) },
    depths: new Float32Array(columns * rows),
    locations: new Float32Array(3 * columns * rows),
    colors: new Float32Array(3 * columns * rows),
    roles: new Uint8Array(columns * rows),
  };
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++)
      average(frame, cells, column, row, stride, gains);
  const normals = new Float32Array(3 * columns * rows);
  for (let cell = 0; cell < columns * rows; cell++)
    if (cells.depths[cell] > 0) fitNormal(cells, cell, normals);
  return { ...cells, normals, colors: blur(blur(cells.colors, 3), 3 * columns) };
}

/** Along one axis. A model keeps no finer print than this leaves. */
function blur(values: Float32Array, step: number): Float32Array {
  const blurred = values.slice();
  for (let at = step; at < values.length - step; at++)
    blurred[at] = (values[at - step] + 2 * values[at] + values[at + step]) / 4;
  return blurred;
}

/** Where a cell straddles an edge, it takes the nearer surface. */
function average(
  { width, height, depth, rgb }: Frame,
  cells: Cells,
  column: number,
  row: number,
  stride: number,
  gains: Vec3,
): void {
  const right = Math.min(width, (column + 1) * stride);
  const bottom = Math.min(height, (row + 1) * stride);
  let red = 0, green = 0, blue = 0, pixels = 0, sum = 0, count = 0, mean = Infinity, gap = 0; // prettier-ignore
  for (let y = row * stride; y < bottom; y++) {
    for (let at = y * width + column * stride; at < y * width + right; at++) {
      red += rgb[3 * at];
      green += rgb[3 * at + 1];
      blue += rgb[3 * at + 2];
      pixels++;
      if (depth[at] === 0 || depth[at] > mean + gap) continue;
      if (depth[at] < mean - gap) {
        sum = count = 0;
        gap = 2 * stepTolerance(cells, depth[at]);
      }
      sum += depth[at];
      mean = sum / ++count;
    }
  }
  const cell = row * cells.columns + column;
  cells.colors[3 * cell] = Math.min(255, (gains[0] * red) / pixels);
  cells.colors[3 * cell + 1] = Math.min(255, (gains[1] * green) / pixels);
  cells.colors[3 * cell + 2] = Math.min(255, (gains[2] * blue) / pixels);
  if (count === 0) return;
  cells.depths[cell] = mean;
  const location = pointAt(cells.intrinsics, column, row, mean);
  for (let axis = 0; axis < 3; axis++) cells.locations[3 * cell + axis] = location[axis];
}

/** Regresses depth on image position, over the cells that are on this one's surface. */
function fitNormal(cells: Cells, cell: number, normals: Float32Array): void {
  const { columns, rows, depths, locations, intrinsics } = cells;
  const column = cell % columns;
  const row = (cell - column) / columns;
  const depth = depths[cell];
  const tolerance = stepTolerance(cells, depth);
  const left = -Math.min(NORMAL_REACH, column), right = Math.min(NORMAL_REACH, columns - 1 - column); // prettier-ignore
  const top = -Math.min(NORMAL_REACH, row), bottom = Math.min(NORMAL_REACH, rows - 1 - row); // prettier-ignore
  let n = 0, sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, yy = 0, xz = 0, yz = 0; // prettier-ignore
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const z = depths[cell + y * columns + x] - depth;
      if (z * z > tolerance * tolerance * (x * x + y * y)) continue;
      n++;
      sx += x;
      sy += y;
      sz += z;
      xx += x * x;
      xy += x * y;
      yy += y * y;
      xz += x * z;
      yz += y * z;
    }
  }
  const a = xx - (sx * sx) / n, b = xy - (sx * sy) / n, c = yy - (sy * sy) / n; // prettier-ignore
  const determinant = a * c - b * b;
  if (n < 10 || determinant < 20) return;
  const p = xz - (sx * sz) / n, q = yz - (sy * sz) / n; // prettier-ignore
  const nx = (intrinsics.fx * (c * p - b * q)) / determinant;
  const ny = (-intrinsics.fy * (a * q - b * p)) / determinant;
  const nz = depth + (nx * locations[3 * cell] + ny * locations[3 * cell + 1]) / depth;
  const size = Math.sqrt(nx * nx + ny * ny + nz * nz);
  normals[3 * cell] = nx / size;
  normals[3 * cell + 1] = ny / size;
  normals[3 * cell + 2] = nz / size;
}
