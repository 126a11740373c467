import { EigenvalueDecomposition } from 'ml-matrix';
import type { Pose } from './pose.js';
import { rotate, unitQuaternion } from './rotation.js';
import { add, ORIGIN, scale, subtract, type Vec3 } from './vector.js';

/** The rigid transform that takes `from` onto `to` with the least squared error (Horn's method). */
export function fitRigid(from: readonly Vec3[], to: readonly Vec3[]): Pose {
  const [fromCenter, toCenter] = [centroid(from), centroid(to)];
  const covariance = new Float64Array(9);
  from.forEach((point, index) => {
    const [a, b] = [subtract(point, fromCenter), subtract(to[index], toCenter)];
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) covariance[3 * row + column] += a[row] * b[column];
    }
  });
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = covariance;
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(
    [
      [xx + yy + zz, yz - zy, zx - xz, xy - yx],
      [yz - zy, xx - yy - zz, xy + yx, zx + xz],
      [zx - xz, xy + yx, yy - xx - zz, yz + zy],
      [xy - yx, zx + xz, yz + zy, zz - xx - yy],
    ],
    { assumeSymmetric: true },
  );
  const largest = realEigenvalues.indexOf(Math.max(...realEigenvalues));
  const [w, x, y, z] = eigenvectorMatrix.getColumn(largest);
  const rotation = unitQuaternion(w, x, y, z);
  return { rotation, position: subtract(toCenter, rotate(rotation, fromCenter)) };
}

export function centroid(points: readonly Vec3[]): Vec3 {
  return scale(points.reduce(add, ORIGIN), 1 / points.length);
}
