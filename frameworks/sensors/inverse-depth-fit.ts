import type { Camera } from '../embodiment/camera.js';
import { solveSymmetric } from '../geometry/cholesky.js';
import { principalAxes } from '../geometry/symmetric-eigen.js';
import { cross, length, normalize, turnTowards, type Vec3 } from '../geometry/vector.js';
import { depthTolerance, type Patch } from './patch.js';
import { traceSurface, type SurfaceSamples } from './same-surface.js';
import type { SurfaceFit } from './surface-estimator.js';

const SMALLEST_RADIUS_PIXELS = 3;
/** The variance across a strip half a window radius wide. A narrower one shows no curvature. */
const SLIVER_VARIANCE = 0.5 ** 2 / 12;

/** The polynomial's terms are 1, x, y, x², xy and y². The first three make a plane. */
const POWERS_OF_X = [0, 1, 0, 2, 1, 0];
const POWERS_OF_Y = [0, 0, 1, 0, 1, 2];

/** Σ xⁱ·yʲ at 5i + j, and Σ w·term for each term. */
const moments = new Float64Array(25);
const projections = new Float64Array(6);
const matrix = new Float64Array(36);
const quadratic = new Float64Array(6);
const plane = quadratic.subarray(0, 3);

/**
 * Fits inverse depth w as a quadratic in image coordinates. Depth noise lies along the ray, so
 * that is the direction to regress in; and the inverse depth of a plane is exactly linear, so
 * perspective adds no false curvature.
 */
export function fitInverseDepth(patch: Patch, windowRadius: number): SurfaceFit | undefined {
  const { camera, pixelSize, anchorDepth } = patch;
  const corner = Math.sqrt(camera.width ** 2 + camera.height ** 2) / 2;
  const radius = Math.max(SMALLEST_RADIUS_PIXELS, Math.min(windowRadius / pixelSize, corner));
  accumulate(traceSurface(patch, radius), camera, radius);
  const solved = (narrowestVariance() > SLIVER_VARIANCE && solve(quadratic)) || solve(plane);
  if (!solved) return undefined;
  // A fit that misses the centre pixel describes something else, such as both sides of a crease.
  const miss = Math.abs(1 / quadratic[0] - anchorDepth);
  if (!(quadratic[0] > 0 && miss <= depthTolerance(patch, 1) + windowRadius / 2)) return undefined;
  return surfaceOnAxis(quadratic, radius * camera.pixelPitch);
}

/** x and y run right and up from the optical axis, in window radii. Each row is summed first. */
function accumulate(samples: SurfaceSamples, camera: Camera, radius: number): void {
  const { columns, rows, stride, firstColumn, firstRow, depths } = samples;
  const firstX = (firstColumn - (camera.width - 1) / 2) / radius;
  const firstY = ((camera.height - 1) / 2 - firstRow) / radius;
  const step = stride / radius;
  moments.fill(0);
  projections.fill(0);
  for (let row = 1; row < rows - 1; row++) {
    // prettier-ignore
    let x0 = 0, x1 = 0, x2 = 0, x3 = 0, x4 = 0, w0 = 0, w1 = 0, w2 = 0;
    for (let column = 1; column < columns - 1; column++) {
      const depth = depths[row * columns + column];
      if (depth === 0) continue;
      const w = 1 / depth;
      const x = firstX + column * step;
      const xx = x * x;
      x0 += 1;
      x1 += x;
      x2 += xx;
      x3 += xx * x;
      x4 += xx * xx;
      w0 += w;
      w1 += w * x;
      w2 += w * xx;
    }
    const y = firstY - row * step;
    for (let j = 0, power = 1; j < 5; j++, power *= y) {
      moments[j] += x0 * power;
      moments[5 + j] += x1 * power;
      moments[10 + j] += x2 * power;
      moments[15 + j] += x3 * power;
      moments[20 + j] += x4 * power;
    }
    projections[0] += w0;
    projections[1] += w1;
    projections[2] += w0 * y;
    projections[3] += w2;
    projections[4] += w1 * y;
    projections[5] += w0 * y * y;
  }
}

function narrowestVariance(): number {
  const count = moments[0];
  const x = moments[5] / count;
  const y = moments[1] / count;
  const xx = moments[10] / count - x * x;
  return principalAxes(xx, moments[6] / count - x * y, moments[2] / count - y * y).smaller;
}

/** Solves for as many terms as `coefficients` holds, and leaves the others zero. */
function solve(coefficients: Float64Array): boolean {
  const size = coefficients.length;
  quadratic.fill(0);
  for (let row = 0; row < size; row++) {
    coefficients[row] = projections[row];
    for (let column = 0; column <= row; column++) {
      const i = POWERS_OF_X[row] + POWERS_OF_X[column];
      matrix[row * size + column] = moments[5 * i + POWERS_OF_Y[row] + POWERS_OF_Y[column]];
    }
  }
  return solveSymmetric(matrix, coefficients);
}

/**
 * The surface is (a, b, −1) / w, where (a, b) = unit · (x, y). On the axis its normal is along
 * N = (−w_a, −w_b, w), its second fundamental form is w_ij / (w·|N|), and a tangent t moves
 * (a, b) by w · (t_x, t_y).
 */
function surfaceOnAxis(coefficients: Float64Array, unit: number): SurfaceFit {
  const w = coefficients[0];
  const outward: Vec3 = [-coefficients[1] / unit, -coefficients[2] / unit, w];
  const normal = normalize(outward);
  const factor = w / (length(outward) * unit * unit);
  const bend = (s: Vec3, t: Vec3): number =>
    factor *
    (2 * coefficients[3] * s[0] * t[0] +
      coefficients[4] * (s[0] * t[1] + s[1] * t[0]) +
      2 * coefficients[5] * s[1] * t[1]);
  const u = normalize([normal[2], 0, -normal[0]]);
  const v = cross(normal, u);
  const { larger, smaller, angle } = principalAxes(bend(u, u), bend(u, v), bend(v, v));
  const first = turnTowards(u, v, angle);
  return {
    location: [0, 0, -1 / w],
    normal,
    curvatures: [larger, smaller],
    directions: [first, cross(normal, first)],
  };
}
