import { angleBetween, length, subtract, type Vec3 } from '../geometry/vector.js';

export interface OrientedPoint {
  readonly location: Vec3;
  readonly normal: Vec3;
}

/**
 * What no rigid motion changes about two points of a surface: their distance, the angle of each
 * normal to the line from the first to the second, and the angle between the normals (radians).
 */
export function pointPairFeature(
  from: OrientedPoint,
  to: OrientedPoint,
): [number, number, number, number] {
  const line = subtract(to.location, from.location);
  return [
    length(line),
    angleBetween(from.normal, line),
    angleBetween(to.normal, line),
    angleBetween(from.normal, to.normal),
  ];
}
