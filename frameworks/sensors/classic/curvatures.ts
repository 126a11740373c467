import { solveSymmetric } from '../../geometry/cholesky.js';
import { principalAxes } from '../../geometry/symmetric-eigen.js';
import {
  along,
  cross,
  dot,
  negate,
  normalize,
  scale,
  tangent,
  vectorAt,
  type Vec3,
} from '../../geometry/vector.js';
import type { SurfaceFit } from '../surface-estimator.js';
import type { PointCloud } from './point-cloud.js';

/** The deviation of the weights is the patch's width over this. */
const WIDTHS_PER_DEVIATION = 2.13;
const TERMS = 6;

/** The directions are a little oblique to each other where the fitted surface slopes. */
export type Curvatures = Pick<SurfaceFit, 'curvatures' | 'directions'>;

/** For the terms u², v², uv, u, v and 1. */
interface NormalEquations {
  readonly matrix: Float64Array;
  readonly vector: Float64Array;
}

/**
 * Fits height above the tangent plane as a quadratic, over every on-object pixel of the patch.
 * @param weighted whether pixels count for less the farther they are from the centre
 */
export function fitCurvatures(
  cloud: PointCloud,
  normal: Vec3,
  weighted: boolean,
): Curvatures | undefined {
  const uAxis = tangent(normal);
  const vAxis = cross(normal, uAxis);
  const { matrix, vector } = accumulate(cloud, [uAxis, vAxis, normal], weighted);
  if (isIllConditioned(matrix) || !solveSymmetric(matrix, vector)) return undefined;
  const [uu, vv, uv, uSlope, vSlope] = vector;
  // With the metric G = L·Lᵀ, the eigenproblem of G⁻¹·S is that of the symmetric L⁻¹·S·L⁻ᵀ.
  // The rows of L⁻¹ are (p, 0) and (q, r).
  const p = 1 / Math.sqrt(1 + uSlope ** 2);
  const shear = uSlope * vSlope * p;
  const r = 1 / Math.sqrt(1 + vSlope ** 2 - shear ** 2);
  const q = -shear * p * r;
  const { larger, smaller, angle } = principalAxes(
    2 * uu * p * p,
    p * (2 * uu * q + uv * r),
    2 * (uu * q * q + uv * q * r + vv * r * r),
  );
  const direction = (a: number, b: number): Vec3 =>
    normalize(along(scale(uAxis, p * a + q * b), vAxis, r * b));
  const first = direction(Math.cos(angle), Math.sin(angle));
  const second = direction(-Math.sin(angle), Math.cos(angle));
  return {
    curvatures: [larger, smaller],
    directions: [first, dot(cross(first, second), normal) < 0 ? negate(second) : second],
  };
}

/** trace(A) · trace(A⁻¹) stands for the condition number, which it exceeds by a small factor. */
function isIllConditioned(matrix: Float64Array): boolean {
  const [factor, column] = [new Float64Array(TERMS * TERMS), new Float64Array(TERMS)];
  let [trace, traceOfInverse] = [0, 0];
  for (let term = 0; term < TERMS; term++) {
    factor.set(matrix);
    column.fill(0)[term] = 1;
    if (!solveSymmetric(factor, column)) return true;
    trace += matrix[term * (TERMS + 1)];
    traceOfInverse += column[term];
  }
  return trace * traceOfInverse >= 1 / Number.EPSILON;
}

function accumulate(
  { width, height, center, points, onObject }: PointCloud,
  [[ux, uy, uz], [vx, vy, vz], [nx, ny, nz]]: readonly [Vec3, Vec3, Vec3],
  weighted: boolean,
): NormalEquations {
  const [cx, cy, cz] = vectorAt(points, 3 * center);
  const falloff = weighted ? (WIDTHS_PER_DEVIATION / width) ** 2 / 2 : 0;
  const across = new Float64Array(width);
  for (let column = 0; column < width; column++) {
    across[column] = Math.exp(-falloff * (column - (width >> 1)) ** 2);
  }
  // mIJ is Σ weight·uⁱ·vʲ, and hIJ the same with each term times its height.
  // prettier-ignore
  let m00 = 0, m10 = 0, m01 = 0, m20 = 0, m11 = 0, m02 = 0, m30 = 0, m21 = 0, m12 = 0, m03 = 0,
    m40 = 0, m31 = 0, m22 = 0, m13 = 0, m04 = 0, h00 = 0, h10 = 0, h01 = 0, h20 = 0, h11 = 0, h02 = 0;
  for (let row = 0, pixel = 0; row < height; row++) {
    const rowWeight = Math.exp(-falloff * (row - (height >> 1)) ** 2);
    for (let column = 0; column < width; column++, pixel++) {
      if (onObject[pixel] === 0) continue;
      const x = points[3 * pixel] - cx;
      const y = points[3 * pixel + 1] - cy;
      const z = points[3 * pixel + 2] - cz;
      const u = x * ux + y * uy + z * uz;
      const v = x * vx + y * vy + z * vz;
      const h = x * nx + y * ny + z * nz;
      const w = rowWeight * across[column];
      // prettier-ignore
      const wu = w * u, wv = w * v, wuu = wu * u, wuv = wu * v, wvv = wv * v, uu = u * u, vv = v * v;
      // prettier-ignore
      {
        m00 += w; m10 += wu; m01 += wv; m20 += wuu; m11 += wuv; m02 += wvv;
        m30 += wuu * u; m21 += wuu * v; m12 += wvv * u; m03 += wvv * v;
        m40 += wuu * uu; m31 += wuv * uu; m22 += wuu * vv; m13 += wuv * vv; m04 += wvv * vv;
        h00 += w * h; h10 += wu * h; h01 += wv * h; h20 += wuu * h; h11 += wuv * h; h02 += wvv * h;
      }
    }
  }
  // prettier-ignore
  const matrix = Float64Array.of(
    m40, m22, m31, m30, m21, m20,
    m22, m04, m13, m12, m03, m02,
    m31, m13, m22, m21, m12, m11,
    m30, m12, m21, m20, m11, m10,
    m21, m03, m12, m11, m02, m01,
    m20, m02, m11, m10, m01, m00,
  );
  return { matrix, vector: Float64Array.of(h20, h02, h11, h10, h01, h00) };
}
