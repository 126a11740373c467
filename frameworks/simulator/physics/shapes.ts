import type { ColliderDesc } from '@dimforge/rapier3d-compat';
import { NO_ROTATION } from '../../geometry/rotation.js';
import { boundsOf, centerOf, scale, subtract, type Vec3 } from '../../geometry/vector.js';
import { longestSide } from '../mesh.js';
import { movePoints } from '../scenes/prefab.js';
import { times, type RigidObject } from '../scenes/rigid-object.js';
import { collisionPieces, joinPieces } from '../scenes/scene.js';
import { weld } from '../surface/weld.js';
import { toRapier, type Rapier } from './rapier.js';

/** Rapier's tolerances suit things about a unit across, and ours are a few centimetres. */
export const UNITS_PER_METRE = 100;

/** In Rapier's units. A flat mesh has no hull, so it gets a box this thick. */
const THINNEST = 1e-3 * UNITS_PER_METRE;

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

function box(rapier: Rapier, center: Vec3, sides: Vec3): ColliderDesc {
  const [x, y, z] = sides.map((side) => Math.max(Math.abs(side), THINNEST) / 2);
  return rapier.ColliderDesc.cuboid(x, y, z).setTranslation(...center);
}

function triangles(rapier: Rapier, corners: Float32Array): ColliderDesc {
  const mesh = welded(corners);
  return rapier.ColliderDesc.trimesh(mesh.vertices, Uint32Array.from(mesh.corners));
}

function hull(rapier: Rapier, corners: Float32Array): ColliderDesc {
  const bounds = boundsOf(corners);
  const sides = subtract(bounds.max, bounds.min);
  if (Math.min(...sides) < THINNEST) return box(rapier, centerOf(bounds), sides);
  return new rapier.ColliderDesc(new rapier.ConvexPolyhedron(welded(corners).vertices, null));
}

function welded(corners: Float32Array): ReturnType<typeof weld> {
  const bounds = boundsOf(corners);
  return weld(corners, longestSide(bounds) + 2 * Math.hypot(...centerOf(bounds)));
}

export const toUnits = (metres: Vec3): ReturnType<typeof toRapier> =>
  toRapier(scale(metres, UNITS_PER_METRE));
