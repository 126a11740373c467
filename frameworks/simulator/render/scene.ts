import type { Pose } from '../../geometry/pose.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { ObjectAsset } from '../object-asset.js';
import type { Light } from './lights.js';

/** `p_world = rotation · (scale ∘ p_object) + position` */
export interface SceneObject extends Pose {
  readonly asset: ObjectAsset;
  readonly scale: Vec3;
  readonly semanticId: number;
  /** It shows its own colours, without lighting. */
  readonly flat?: boolean;
}

/** Everything that decides an image. It never changes, so it can be rendered later. */
export interface View {
  readonly objects: readonly SceneObject[];
  readonly cameraToWorld: Pose;
  /** Without them, one white light shines from above. */
  readonly lights?: readonly Light[];
}
