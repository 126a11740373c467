import type { ColliderDesc } from '@dimforge/rapier3d-compat';
import { NO_ROTATION } from '../../geometry/rotation.js';
import { best, range } from '../../geometry/scalar.js';
import {
  add,
  along,
  boundsOf,
  centerOf,
  cross,
  dot,
  length,
  longestSide,
  normalize,
  ORIGIN,
  scale,
  subtract,
  times,
  vectorAt,
  type Vec3,
} from '../../geometry/vector.js';
import { movePoints } from '../scenes/prefab.js';
import type { RigidObject } from '../scenes/rigid-object.js';
import { collisionPieces, joinPieces } from '../scenes/scene.js';
import { weld } from '../surface/weld.js';
import { toRapier, type Rapier } from './rapier.js';

/** Rapier's tolerances suit things about a unit across, and ours are a few centimetres. */
export const UNITS_PER_METRE = 100;

/** Rapier finds no hull for a flat mesh, so one is made this share of its length thick. */
const FLATTEST = 0.002;

/** A hull with no more corners than this has faces that are large enough to stand on. */
const FEW_CORNERS = 16;

/**
 * What an object collides with, about its centre of mass and in Rapier's units. A static one keeps
 * its triangles. One that moves is a convex hull for each piece of its collision mesh.
 */
export function shapesOf(rapier: Rapier, object: RigidObject): ColliderDesc[] {
  const { prefab, motionType } = object;
  const size = scale(object.scale, UNITS_PER_METRE);
  if (prefab.config.get('use_bounding_box_for_collision')) {
    const { min, max } = prefab.asset.bounds;
    return [box(rapier, times(prefab.center, size), times(subtract(max, min), size))];
  }
  const pieces = collisionPieces(prefab).map((piece) => movePoints(piece, NO_ROTATION, size));
  if (motionType === 'static') return [triangles(rapier, joinPieces(pieces))];
  const joined = prefab.config.get('join_collision_meshes') ? [joinPieces(pieces)] : pieces;
  return joined.filter((piece) => piece.length > 0).map((piece) => hull(rapier, piece));
}

/**
 * Rapier finds one face of contact for each pair of shapes, and a scan's faces are tiny, so a scan
 * alone rocks for ever. These are hulls of the corners in each octant of its hull: they change
 * nothing of its shape, but each finds its own point of support.
 */
export function feetOf(rapier: Rapier, corners: Float32Array): ColliderDesc[] {
  if (corners.length <= 3 * FEW_CORNERS) return [];
  const points = range(corners.length / 3).map((corner) => vectorAt(corners, 3 * corner));
  const middle = scale(points.reduce(add), 1 / points.length);
  const octantOf = ([x, y, z]: Vec3): number =>
    Number(x > middle[0]) + 2 * Number(y > middle[1]) + 4 * Number(z > middle[2]);
  return range(8)
    .map((octant) =>
      Float32Array.from([middle, ...points.filter((point) => octantOf(point) === octant)].flat()),
    )
    .filter(hasVolume)
    .map((foot) => convex(rapier, foot));
}

function box(rapier: Rapier, center: Vec3, sides: Vec3): ColliderDesc {
  const [x, y, z] = sides.map((side) => Math.max(Math.abs(side), FLATTEST * length(sides)) / 2);
  return rapier.ColliderDesc.cuboid(x, y, z).setTranslation(...center);
}

function triangles(rapier: Rapier, corners: Float32Array): ColliderDesc {
  const mesh = welded(corners);
  return rapier.ColliderDesc.trimesh(mesh.vertices, Uint32Array.from(mesh.corners));
}

function hull(rapier: Rapier, corners: Float32Array): ColliderDesc {
  const { vertices } = welded(corners);
  const { axis, height, length: size } = thinnestWay(vertices);
  if (height >= FLATTEST * size) return convex(rapier, vertices);
  const faces = [-0.5, 0.5].map((side) =>
    movePoints(vertices, NO_ROTATION, [1, 1, 1], scale(axis, side * FLATTEST * size)),
  );
  return convex(rapier, joinPieces(faces));
}

function convex(rapier: Rapier, points: Float32Array): ColliderDesc {
  return new rapier.ColliderDesc(new rapier.ConvexPolyhedron(points, null));
}

/** Measured on a tetrahedron that is grown from the first point by the farthest ones. */
function thinnestWay(points: Float32Array): { axis: Vec3; height: number; length: number } {
  let offsets = range(points.length / 3).map((at) =>
    subtract(vectorAt(points, 3 * at), vectorAt(points, 0)),
  );
  const [first, second, third] = range(3).map(() => {
    const farthest = best(offsets, length) ?? ORIGIN;
    const axis = normalize(farthest);
    offsets = offsets.map((offset) => along(offset, axis, -dot(offset, axis)));
    return farthest;
  });
  return { axis: normalize(cross(first, second)), height: length(third), length: length(first) };
}

function hasVolume(points: Float32Array): boolean {
  const { height, length: size } = thinnestWay(points);
  return height > FLATTEST * size;
}

function welded(corners: Float32Array): ReturnType<typeof weld> {
  const bounds = boundsOf(corners);
  return weld(corners, longestSide(bounds) + 2 * Math.hypot(...centerOf(bounds)));
}

export const toUnits = (metres: Vec3): ReturnType<typeof toRapier> =>
  toRapier(scale(metres, UNITS_PER_METRE));
