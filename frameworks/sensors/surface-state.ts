import { State, type Features } from '../cmp/state.js';
import { checkedVector, itemsOf } from '../geometry/checks.js';
import { cross, isVector, length, normalize, tangent, type Vec3 } from '../geometry/vector.js';
import { InputError, messageOf } from '../input/input-error.js';
import { rgbToHsv, runsToOne } from './color.js';

export interface SurfaceStateOptions {
  /** Whatever else the sensor measured there, such as `{ hardness: 0.8 }`. */
  readonly features?: Features;
  /** In [0, 1]. Default 1. */
  readonly confidence?: number;
  /** Default `patch`. */
  readonly senderId?: string;
}

const OPTIONS = ['features', 'confidence', 'senderId'];

/**
 * A State from a sensor that knows nothing of curvature, such as a touch probe.
 * @param point metres, in the body frame
 * @param normal out of the surface, at any length
 * @param color red, green and blue, from 0 to 255
 * @throws InputError
 */
export function surfaceState(
  point: Vec3,
  normal: Vec3,
  color?: Vec3 | null,
  options: SurfaceStateOptions = {},
): State {
  const { features, confidence = 1, senderId = 'patch' } = checkedOptions(options);
  const location = checkedVector(point, 'surfaceState: the point');
  const outward = normalize(checkedVector(normal, 'surfaceState: the normal'));
  if (length(outward) < 0.5) throw new InputError('surfaceState: the normal must not be zero.');
  const colored = color === undefined || color === null ? {} : { hsv: hsvOf(color) };
  const across = tangent(outward);
  try {
    return new State({
      location,
      morphologicalFeatures: {
        poseVectors: [outward, across, cross(outward, across)],
        poseFullyDefined: false,
        onObject: true,
      },
      nonMorphologicalFeatures: { ...colored, ...features },
      ...{ confidence, useState: true, senderId, senderType: 'SM' },
    });
  } catch (error) {
    throw new InputError(`surfaceState: ${messageOf(error)}`);
  }
}

function checkedOptions(options: unknown): SurfaceStateOptions {
  const keys = OPTIONS.join(', ');
  if (typeof options !== 'object')
    throw new InputError(`surfaceState: its options are an object: { ${keys} }.`);
  const given = Object(options) as SurfaceStateOptions;
  const unknown = Object.keys(given).find((key) => !OPTIONS.includes(key));
  if (unknown === undefined) return given;
  throw new InputError(
    `surfaceState: there is no option "${unknown}", only ${keys}. A feature of your own goes in { features: { ${unknown} } }.`,
  );
}

function hsvOf(color: unknown): Vec3 {
  const rgb: unknown = itemsOf(color);
  if (isVector(rgb) && runsToOne(rgb))
    throw new InputError('surfaceState: the colour has levels from 0 to 1. Multiply them by 255.');
  if (isVector(rgb) && rgb.every((channel) => channel >= 0 && channel <= 255)) return rgbToHsv(rgb);
  throw new InputError('surfaceState: the colour must be [red, green, blue], from 0 to 255.');
}
