import { EigenvalueDecomposition } from 'ml-matrix';
import { solveSymmetric } from '../../geometry/cholesky.js';
import {
  add,
  cross,
  negate,
  normalize,
  subtract,
  vectorAt,
  type Vec3,
} from '../../geometry/vector.js';
import type { PointCloud } from './point-cloud.js';

/** The unit normal at an on-object centre, in the camera's frame; undefined if it cannot tell. */
export type NormalMethod = (cloud: PointCloud) => Vec3 | undefined;

/** The regressions use the pixels within the patch's width over this. */
const WIDTHS_PER_RADIUS = 3.2;

/** Sums over the offsets from the centre's point. */
type Moments = Record<'n' | 'x' | 'y' | 'z' | 'xx' | 'xy' | 'xz' | 'yy' | 'yz' | 'zz', number>;

function discMoments({ width, height, center, points, onObject }: PointCloud): Moments {
  const radius = width / WIDTHS_PER_RADIUS;
  const [cx, cy, cz] = vectorAt(points, 3 * center);
  // prettier-ignore
  let n = 0, x = 0, y = 0, z = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
  for (let row = 0; row < height; row++) {
    const down = row - (height >> 1);
    if (Math.abs(down) > radius) continue;
    const half = Math.floor(Math.sqrt(radius * radius - down * down));
    const middle = row * width + (width >> 1);
    for (let pixel = middle - half; pixel <= middle + half; pixel++) {
      if (onObject[pixel] === 0) continue;
      const dx = points[3 * pixel] - cx;
      const dy = points[3 * pixel + 1] - cy;
      const dz = points[3 * pixel + 2] - cz;
      n++;
      x += dx;
      y += dy;
      z += dz;
      xx += dx * dx;
      xy += dx * dy;
      xz += dx * dz;
      yy += dy * dy;
      yz += dy * dz;
      zz += dz * dz;
    }
  }
  return { n, x, y, z, xx, xy, xz, yy, yz, zz };
}

/** The plane through the centre's point that is nearest to the others. */
function totalLeastSquares(cloud: PointCloud): Vec3 | undefined {
  const { n, xx, xy, xz, yy, yz, zz } = discMoments(cloud);
  if (n < 3) return undefined;
  const scatter = [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
  // The eigenvalues of a symmetric matrix come out in rising order.
  const { eigenvectorMatrix } = new EigenvalueDecomposition(scatter, { assumeSymmetric: true });
  const normal = vectorAt(eigenvectorMatrix.getColumn(0), 0);
  return normal[2] < 0 ? negate(normal) : normal;
}

/** Regresses z on x and y. */
function ordinaryLeastSquares(cloud: PointCloud): Vec3 | undefined {
  const { n, x, y, z, xx, xy, xz, yy, yz } = discMoments(cloud);
  const plane = Float64Array.of(xz, yz, z);
  if (!solveSymmetric(Float64Array.of(xx, xy, x, xy, yy, y, x, y, n), plane)) return undefined;
  return normalize([-plane[0], -plane[1], 1]);
}

/** Cross products of the lines to four pixels, which come nearer until two neighbours are usable. */
function naive({ width, height, center, points, onObject }: PointCloud): Vec3 | undefined {
  const origin = vectorAt(points, 3 * center);
  for (let span = Math.floor(Math.min(width, height) / 5); span >= 1; span >>= 1) {
    const [right, up, left, down] = [1, -width, -1, width]
      .map((stride) => center + stride * span)
      .map((pixel) =>
        onObject[pixel] ? normalize(subtract(vectorAt(points, 3 * pixel), origin)) : undefined,
      );
    const normal =
      meanNormal(right && up && cross(right, up), left && down && cross(left, down)) ??
      meanNormal(up && left && cross(up, left), down && right && cross(down, right));
    if (normal) return normal;
  }
  return undefined;
}

function meanNormal(a: Vec3 | undefined, b: Vec3 | undefined): Vec3 | undefined {
  const sum = a && b ? add(a, b) : (a ?? b);
  return sum && normalize(sum);
}

export const NORMAL_METHODS: Readonly<Record<'tls' | 'ols' | 'naive', NormalMethod>> = {
  tls: totalLeastSquares,
  ols: ordinaryLeastSquares,
  naive,
};
