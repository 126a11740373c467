import { conjugate, multiply, NO_ROTATION, rotate, type Quaternion } from './rotation.js';
import { add, negate, ORIGIN, type Vec3 } from './vector.js';

/** A rigid transform: `p ↦ rotation · p + position`, from a thing's own frame into its parent's. */
export interface Pose {
  readonly position: Vec3;
  readonly rotation: Quaternion;
}

export const IDENTITY: Pose = { position: ORIGIN, rotation: NO_ROTATION };

export function transformPoint(pose: Pose, point: Vec3): Vec3 {
  return add(rotate(pose.rotation, point), pose.position);
}

/** First `inner`, then `outer`. */
export function compose(outer: Pose, inner: Pose): Pose {
  return {
    position: transformPoint(outer, inner.position),
    rotation: multiply(outer.rotation, inner.rotation),
  };
}

export function invert(pose: Pose): Pose {
  const rotation = conjugate(pose.rotation);
  return { position: negate(rotate(rotation, pose.position)), rotation };
}
