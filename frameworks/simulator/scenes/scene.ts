import type { MotionType } from '../../embodiment/embodied-environment.js';
import { transformPoint } from '../../geometry/pose.js';
import { ORIGIN, scale, subtract, times } from '../../geometry/vector.js';
import type { Configuration } from '../configuration/configuration.js';
import { itemsOf } from '../configuration/schema.js';
import type { Light } from '../render/lights.js';
import { movePoints, type Prefab } from './prefab.js';
import { poseOf, RigidObject, type Placement } from './rigid-object.js';

export interface Instance {
  readonly prefab: Prefab;
  readonly placement: Placement;
}

/** A stage and what stands on it. It never changes, so simulators can share it. */
export interface Scene {
  readonly stage?: Instance;
  readonly objects: readonly Instance[];
  /** Without them, the renderer's one light shines. */
  readonly lights?: readonly Light[];
  /** The path of the scene's own navmesh, if it names one that exists. */
  readonly navmesh?: string;
  readonly userDefined?: Configuration;
}

/** Where an entry of a scene instance puts its prefab. The entry's `translation_origin` wins. */
export function placementOf(prefab: Prefab, entry: Configuration, scene: Configuration): Placement {
  const stretch = scale(
    entry.get('non_uniform_scale', 'vec3'),
    entry.get('uniform_scale', 'double'),
  );
  const pose = poseOf({
    position: entry.get('translation', 'vec3'),
    rotation: entry.get('rotation', 'quaternion'),
  });
  const origin = (entry.flags('translation_origin').isDefault ? scene : entry).get(
    'translation_origin',
  );
  const size = times(prefab.config.get('scale', 'vec3'), stretch);
  const toCenterOfMass = subtract(ORIGIN, times(prefab.meshOrigin, size));
  return {
    position: origin === 'COM' ? pose.position : transformPoint(pose, toCenterOfMass),
    rotation: pose.rotation,
    scale: stretch,
    motionType: entry.getAsString('motion_type').toLowerCase() as MotionType,
    userDefined: entry.getSubconfig('user_defined'),
  };
}

/** From a lighting config. A spot light shines as a point light. */
export function lightsOf(config: Configuration): Light[] {
  return itemsOf(config, 'lights').map((light) => {
    const intensity = light.get('intensity', 'double');
    const gain = config.get(`${intensity < 0 ? 'negative' : 'positive'}_intensity_scale`, 'double');
    const directional = light.get('type') === 'directional';
    return {
      type: directional ? 'directional' : 'point',
      vector: light.get(directional ? 'direction' : 'position', 'vec3'),
      color: scale(light.get('color', 'vec3'), intensity * gain),
      frame: light.get('position_model') as Light['frame'],
    };
  });
}

/**
 * What an agent cannot walk through, in the world, as three corners for every triangle: the
 * stage, and with `includeObjects` also the static objects that collide.
 */
export function staticTriangles(scene: Scene, includeObjects: boolean = true): Float32Array {
  const standing = scene.objects.filter(
    ({ prefab, placement }) =>
      includeObjects && placement.motionType === 'static' && prefab.config.get('is_collidable'),
  );
  const pieces = [...(scene.stage ? [scene.stage] : []), ...standing].flatMap(
    ({ prefab, placement }) => {
      const { rotation, position, scale: size } = new RigidObject('', prefab, placement);
      return collisionPieces(prefab).map((corners) => {
        const moved = movePoints(corners, rotation, size, position);
        return size[0] * size[1] * size[2] < 0 ? reverseWinding(moved) : moved;
      });
    },
  );
  return joinPieces(pieces);
}

/** In the prefab's frame, as three corners for every triangle. */
export function collisionPieces({ collision, asset, center }: Prefab): readonly Float32Array[] {
  if (collision) return collision;
  const { vertices, corners } = asset.surface;
  const piece = new Float32Array(3 * corners.length);
  corners.forEach((vertex, corner) => {
    for (let axis = 0; axis < 3; axis++) {
      piece[3 * corner + axis] = vertices[3 * vertex + axis] + center[axis];
    }
  });
  return [piece];
}

export function joinPieces(pieces: readonly Float32Array[]): Float32Array {
  const joined = new Float32Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let filled = 0;
  for (const piece of pieces) {
    joined.set(piece, filled);
    filled += piece.length;
  }
  return joined;
}

/** Mirroring turns faces inside out. This swaps two corners of each, in place. */
function reverseWinding(corners: Float32Array): Float32Array {
  for (let at = 0; at < corners.length; at += 9) {
    const first = corners.slice(at, at + 3);
    corners.copyWithin(at, at + 3, at + 6).set(first, at + 3);
  }
  return corners;
}
