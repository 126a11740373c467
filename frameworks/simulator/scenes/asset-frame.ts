import { fromMatrix, NO_ROTATION, type Quaternion } from '../../geometry/rotation.js';
import { cross, dot, negate, normalize, tangent } from '../../geometry/vector.js';
import type { Configuration } from '../configuration/configuration.js';

/** Directions written to a few digits are this near to a right angle. */
const LARGEST_COSINE = 1e-3;

/** The turn that takes an object's or a stage's `up` onto +Y, and its `front` onto −Z. */
export function uprightRotation(
  config: Configuration,
  warn?: (message: string) => void,
): Quaternion {
  const up = normalize(config.get('up', 'vec3'));
  const front = normalize(config.get('front', 'vec3'));
  if (Math.abs(dot(up, front)) > LARGEST_COSINE) {
    warn?.(
      '"up" and "front" are not at right angles, so the mesh is not turned. For +Z up, give "up": [0, 0, 1] and "front": [0, 1, 0].',
    );
    return NO_ROTATION;
  }
  const back = negate(tangent(up, front));
  return fromMatrix([...cross(up, back), ...up, ...back]);
}
