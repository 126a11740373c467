import type { Vec3 } from '../geometry/vector.js';
import type { Patch } from './patch.js';

/** The surface at the centre of a patch, in the camera's frame. */
export interface SurfaceFit {
  readonly location: Vec3;
  /** Towards the camera. */
  readonly normal: Vec3;
  /** Per metre, the larger first. Convex is negative. */
  readonly curvatures: readonly [number, number];
  /** Of the two curvatures. After the normal, they complete a right-handed orthonormal frame. */
  readonly directions: readonly [Vec3, Vec3];
}

/**
 * Called only when the centre is on the object. Returns undefined if too little surface is seen.
 * @param windowRadius how far from the centre to look, in metres across the line of sight
 */
export type SurfaceEstimator = (patch: Patch, windowRadius: number) => SurfaceFit | undefined;
