import { ShapeUtils, Vector2 } from 'three';
import {
  add,
  cross,
  dot,
  normalize,
  ORIGIN,
  subtract,
  tangent,
  type Vec3,
} from '../../geometry/vector.js';

/** Cuts a polygon, convex or not, into triples of its corners' numbers, wound as it is. */
export function triangulate(corners: readonly Vec3[]): number[][] {
  const fan = corners.slice(2).map((_, at) => [0, at + 1, at + 2]);
  const areaOf = ([a, b, c]: number[]): Vec3 =>
    cross(subtract(corners[b], corners[a]), subtract(corners[c], corners[a]));
  const areas = fan.map(areaOf);
  const normal = normalize(areas.reduce(add, ORIGIN));
  if (areas.every((area) => dot(area, normal) >= 0)) return fan;
  const across = tangent(normal);
  const up = cross(normal, across);
  const outline = corners.map((corner) => new Vector2(dot(corner, across), dot(corner, up)));
  return ShapeUtils.triangulateShape(outline, []).map((triple) =>
    dot(areaOf(triple), normal) < 0 ? triple.reverse() : triple,
  );
}
