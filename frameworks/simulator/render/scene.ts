import type { Pose } from '../../geometry/pose.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { ObjectAsset } from '../object-asset.js';

/** `p_world = rotation · (scale ∘ p_object) + position` */
export interface SceneObject extends Pose {
  readonly asset: ObjectAsset;
  readonly scale: Vec3;
  readonly semanticId: number;
}

/** Everything that decides an image. It never changes, so it can be rendered later. */
export interface View {
  readonly objects: readonly SceneObject[];
  readonly cameraToWorld: Pose;
}
