import { transformPoint, type Pose } from '../../geometry/pose.js';
import { rotate } from '../../geometry/rotation.js';
import {
  along,
  diagonalOf,
  distance,
  dot,
  subtract,
  tangent,
  times,
  X_AXIS,
  Y_AXIS,
  type Vec3,
} from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import type { RigidObject } from '../scenes/rigid-object.js';
import type { Physics } from './physics.js';

/** The share of its own size that an object slides between tries. */
const STEP = 0.05;
const MAX_STEPS = 2000;
/** Points of the target that must all stay in sight. */
const SIGHT_LINES = 200;

/**
 * Slides an object level, to the viewer's left or right, until it touches no other object and
 * hides none of the target. Without a viewer it slides along X, and nothing counts as hidden.
 */
export function slideClear(
  physics: Physics,
  object: RigidObject,
  target?: RigidObject,
  viewer?: Pose,
): void {
  const start = object.position;
  const right = viewer ? tangent(Y_AXIS, rotate(viewer.rotation, X_AXIS)) : X_AXIS;
  const side = target && dot(subtract(start, target.position), right) < 0 ? -1 : 1;
  const size = diagonalOf(object.prefab.asset.bounds) * Math.max(...object.scale.map(Math.abs));
  const inSight = target ? pointsOn(target) : [];
  const hides = (point: Vec3): boolean =>
    viewer !== undefined &&
    physics
      .castRay(viewer.position, subtract(point, viewer.position), distance(point, viewer.position))
      .some((hit) => hit.object === object);
  for (let step = 0; step < MAX_STEPS; step++) {
    object.position = along(start, right, side * step * STEP * size);
    const touching = physics.contacts(object).some((contact) => !contact.withStage);
    if (!touching && !inSight.some(hides)) return;
  }
  throw new InputError(`There is no room for "${object.prefab.name}". Start it somewhere else.`);
}

function pointsOn(object: RigidObject): Vec3[] {
  const drawn = object.snapshot();
  return drawn.asset
    .sampleSurface(SIGHT_LINES)
    .map(({ point }) => transformPoint(drawn, times(point, drawn.scale)));
}
