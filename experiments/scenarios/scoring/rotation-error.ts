import { transformPoint, type Pose } from '../../../frameworks/geometry/pose.js';
import { centroid, fitRigid } from '../../../frameworks/geometry/rigid-fit.js';
import {
  conjugate,
  multiply,
  rotate,
  rotationBetween,
  type Quaternion,
} from '../../../frameworks/geometry/rotation.js';
import { toDegrees, toRadians } from '../../../frameworks/geometry/scalar.js';
import { subtract, vectorAt, type Vec3 } from '../../../frameworks/geometry/vector.js';
import type { ObjectAsset, SurfacePoint } from '../../../frameworks/simulator/object-asset.js';
import { ClosestPointSearch } from '../../../frameworks/simulator/surface/closest-point.js';

const SAMPLES = 256;
const MAX_ITERATIONS = 200;
const CONVERGED_RADIANS = toRadians(0.01);
/** The mean distance, in metres, within which a turned mesh counts as lying on itself. */
const EQUIVALENT_DISTANCE = 0.001;

export interface RotationError {
  /**
   * To the true rotation, or to one that the object's shape cannot tell from it if that is nearer.
   */
  readonly degrees: number;
  /** To the true rotation. */
  readonly rawDegrees: number;
}

const samplesByAsset = new WeakMap<ObjectAsset, readonly SurfacePoint[]>();

/**
 * Both rotations take the object to the world. Symmetry is judged from the mesh alone, by shape.
 */
export function rotationError(
  asset: ObjectAsset,
  truth: Quaternion,
  reported: Quaternion,
): RotationError {
  const rawDegrees = toDegrees(rotationBetween(truth, reported));
  const relative = multiply(conjugate(truth), reported);
  const { rotation, meanDistance } = fitToItself(asset, relative);
  if (meanDistance > EQUIVALENT_DISTANCE) return { degrees: rawDegrees, rawDegrees };
  return {
    degrees: Math.min(rawDegrees, toDegrees(rotationBetween(relative, rotation))),
    rawDegrees,
  };
}

/** Point-to-point ICP of the mesh's own samples onto its surface. */
function fitToItself(
  asset: ObjectAsset,
  start: Quaternion,
): { rotation: Quaternion; meanDistance: number } {
  const samples = samplesByAsset.get(asset) ?? asset.sampleSurface(SAMPLES);
  samplesByAsset.set(asset, samples);
  const points = samples.map(({ point }) => point);
  const triangles = samples.map(({ triangle }) => triangle);
  const search = new ClosestPointSearch(asset.surface);
  // Every symmetry leaves the surface's centroid in place, which the bounding box's centre need not be.
  const center = centroid(points);
  let pose: Pose = { rotation: start, position: subtract(center, rotate(start, center)) };
  let turned = Infinity;
  for (let iteration = 0; ; iteration++) {
    let distances = 0;
    const matches = points.map((point, at): Vec3 => {
      const moved = transformPoint(pose, point);
      search.find(moved[0], moved[1], moved[2], triangles[at]);
      triangles[at] = search.triangle;
      distances += Math.sqrt(search.squaredDistance);
      return vectorAt(search.point, 0);
    });
    if (turned < CONVERGED_RADIANS || iteration === MAX_ITERATIONS) {
      return { rotation: pose.rotation, meanDistance: distances / points.length };
    }
    const next = fitRigid(points, matches);
    turned = rotationBetween(next.rotation, pose.rotation);
    pose = next;
  }
}
