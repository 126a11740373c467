import { IDENTITY, transformPoint, type Pose } from '../../geometry/pose.js';
import { rotate } from '../../geometry/rotation.js';
import { along, dot, negate, normalize, subtract, type Vec3 } from '../../geometry/vector.js';

export interface Light {
  readonly type: 'point' | 'directional';
  /** A point light's position, or the direction in which a directional one shines. */
  readonly vector: Vec3;
  /** Red, green and blue, times the intensity. Negative light darkens. */
  readonly color: Vec3;
  /** What the vector is relative to: the world, the camera, or each object that is lit. */
  readonly frame: 'global' | 'camera' | 'object';
}

/** The share of its colour that a surface shows where no light reaches it. */
export const AMBIENT = 0.5;

/**
 * What multiplies a surface's red, green and blue, at a point with a unit normal in the world. A
 * point light falls off as 1 / (1 + distance²), and nothing casts a shadow.
 */
export function illuminate(
  lights: readonly Light[],
  point: Vec3,
  normal: Vec3,
  toWorld: Readonly<Record<'camera' | 'object', Pose>>,
): Vec3 {
  let sum: Vec3 = [AMBIENT, AMBIENT, AMBIENT];
  for (const { type, vector, color, frame } of lights) {
    const pose = frame === 'global' ? IDENTITY : toWorld[frame];
    const toLight =
      type === 'point'
        ? subtract(transformPoint(pose, vector), point)
        : negate(rotate(pose.rotation, vector));
    const falloff = type === 'point' ? 1 / (1 + dot(toLight, toLight)) : 1;
    sum = along(sum, color, (1 - AMBIENT) * falloff * Math.max(0, dot(normal, normalize(toLight))));
  }
  return sum;
}
