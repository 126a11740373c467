import { NO_ROTATION, toMatrix, type Quaternion } from '../../geometry/rotation.js';
import { centerOf, ORIGIN, scale, subtract, type Vec3 } from '../../geometry/vector.js';
import type { Configuration } from '../configuration/configuration.js';
import { defaultsOf } from '../configuration/schema.js';
import type { Mesh } from '../mesh.js';
import { ObjectAsset } from '../object-asset.js';
import { uprightRotation } from './asset-frame.js';
import { KINDS } from './schemas.js';

/**
 * A template with its meshes loaded, from which any number of objects can be made. Its frame is
 * in metres, upright, and not yet scaled. The origin is an object's centre of mass, or a stage's
 * own origin.
 */
export interface Prefab {
  readonly name: string;
  readonly config: Configuration;
  readonly asset: ObjectAsset;
  /** Where the centre of the asset's bounding box is. */
  readonly center: Vec3;
  /** Where the mesh file's origin is. */
  readonly meshOrigin: Vec3;
  /** Pieces that collide in place of the asset, each as three corners for every triangle. */
  readonly collision?: readonly Float32Array[];
  /** It shows its own colours, without lighting. */
  readonly flat: boolean;
}

/** In their files' own axes and units. */
export interface PrefabMeshes {
  readonly render: Mesh;
  readonly collision?: Mesh;
}

export function buildPrefab(
  name: string,
  config: Configuration,
  meshes: PrefabMeshes,
  warn?: (message: string) => void,
): Prefab {
  const rotation = uprightRotation(config, warn);
  const metres = config.get('units_to_meters', 'double');
  const size = scale([1, 1, 1], metres);
  const asset = new ObjectAsset(moveMesh(meshes.render, rotation, size));
  const isStage = !config.has('COM');
  // A room is a closed shell that is seen from inside, so none of its faces may be culled.
  if (isStage) asset.surface.outward.fill(0);
  const middle = centerOf(asset.fileBounds);
  const given = isStage ? ORIGIN : scale(config.get('COM', 'vec3'), metres);
  const origin = !isStage && config.flags('COM').isDefault ? middle : given;
  const meshOrigin = subtract(ORIGIN, origin);
  const collisionSize = scale(config.get('collision_asset_size', 'vec3'), metres);
  return {
    name,
    config: config.clone(),
    asset,
    center: subtract(middle, origin),
    meshOrigin,
    collision: meshes.collision?.parts.map(({ positions }) =>
      movePoints(positions, rotation, collisionSize, meshOrigin),
    ),
    flat: isFlat(config, meshes.render),
  };
}

let objectDefaults: Configuration | undefined;

/** An asset as an object with every default. */
export function plainPrefab(name: string, asset: ObjectAsset): Prefab {
  const config = (objectDefaults ??= defaultsOf(KINDS.object.schema));
  const meshOrigin = asset.meshToObject.position;
  return { name, config, asset, center: ORIGIN, meshOrigin, flat: false };
}

/** Stages are flat by default, as a scan's colours hold its light. One without colours is lit. */
function isFlat(config: Configuration, { parts }: Mesh): boolean {
  const isSet = (key: string): boolean => !config.flags(key).isDefault;
  const forced = config.get('force_flat_shading', 'boolean');
  if (isSet('force_flat_shading') && forced) return true;
  if (isSet('shader_type')) return config.get('shader_type') === 'flat';
  if (isSet('requires_lighting')) return !config.get('requires_lighting', 'boolean');
  return forced && parts.some((part) => part.texture ?? part.vertexColors);
}

function moveMesh({ parts }: Mesh, rotation: Quaternion, size: Vec3): Mesh {
  return {
    parts: parts.map((part) => ({
      ...part,
      positions: movePoints(part.positions, rotation, size),
      normals: part.normals && movePoints(part.normals, rotation),
    })),
  };
}

/** `rotation · (size ∘ p) + shift` for every point. */
export function movePoints(
  points: Float32Array,
  rotation: Quaternion = NO_ROTATION,
  size: Vec3 = [1, 1, 1],
  shift: Vec3 = ORIGIN,
): Float32Array {
  const matrix = toMatrix(rotation).map((entry, at) => entry * size[at % 3]);
  const moved = new Float32Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    for (let row = 0; row < 3; row++) {
      moved[at + row] =
        matrix[3 * row] * points[at] +
        matrix[3 * row + 1] * points[at + 1] +
        matrix[3 * row + 2] * points[at + 2] +
        shift[row];
    }
  }
  return moved;
}
