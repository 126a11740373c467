import { cross, subtract, vectorAt, type Vec3 } from '../../geometry/vector.js';

/** Triangles that share their vertices. */
export interface Triangles {
  /** Three coordinates for each vertex. */
  readonly vertices: Float32Array;
  /** Three vertex numbers for each triangle. */
  readonly corners: Int32Array;
}

export function cornersOf({ vertices, corners }: Triangles, triangle: number): [Vec3, Vec3, Vec3] {
  return [
    vectorAt(vertices, 3 * corners[3 * triangle]),
    vectorAt(vertices, 3 * corners[3 * triangle + 1]),
    vectorAt(vertices, 3 * corners[3 * triangle + 2]),
  ];
}

/** Points to the side from which the corners run anticlockwise. Its length is twice the area. */
export function areaVector(triangles: Triangles, triangle: number): Vec3 {
  const abc = cornersOf(triangles, triangle);
  return cross(subtract(abc[1], abc[0]), subtract(abc[2], abc[0]));
}
