import { dirname, join } from 'node:path';
import type { Vec3 } from '../../../frameworks/geometry/vector.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { METRES_PER_UNIT, type MeshFrame } from '../../../frameworks/simulator/mesh.js';
import { uprightRotation } from '../../../frameworks/simulator/scenes/asset-frame.js';
import { kindOf } from '../../../frameworks/simulator/scenes/schemas.js';
import { namesIn } from '../files/look-up.js';
import { loadHabitatConfig } from '../scenes/config-files.js';
import type { FileSource } from './object-source.js';

/** Habitat's YCB has `configs/` three folders above `meshes/025_mug/google_16k/`. */
const MAX_CONFIG_DISTANCE = 3;

const ignore = (): void => undefined;

/** An object config, and the meshes that it names, by absolute paths. */
export interface HabitatObject {
  readonly config: string;
  readonly render: string;
  readonly collision: string;
}

/** How an object's mesh is brought upright and to its size. */
export interface ObjectFrame extends MeshFrame {
  /** Along the upright axes, if they are not all scaled alike. */
  readonly stretch?: Vec3;
}

export const isObjectConfig = (path: string): boolean => kindOf(path) === 'object';

/** Warnings wait until the object is loaded. */
export function readHabitatObject(config: string): HabitatObject {
  const values = loadHabitatConfig(config, { warn: ignore });
  return {
    config,
    render: values.get('render_asset', 'string'),
    collision: values.get('collision_asset', 'string'),
  };
}

/** The sound object configs in a folder, and in `configs` folders beside it or a little above. */
export function habitatObjectsAround(folder: string): HabitatObject[] {
  const places = new Set([folder]);
  for (let above = folder, level = 0; level <= MAX_CONFIG_DISTANCE; above = dirname(above), level++)
    places.add(join(above, 'configs')).add(join(above, 'configs', 'objects'));
  return [...places]
    .flatMap((place) => namesIn(place).map((name) => join(place, name)))
    .filter(isObjectConfig)
    .flatMap((config) => {
      try {
        return [readHabitatObject(config)];
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
}

/** What the source says comes first, then its Habitat config, and then metres with +Y up. */
export function frameOf(source: FileSource, warn: (message: string) => void = ignore): ObjectFrame {
  const { units, up, config: path } = source;
  const frame = { units: units ?? 'm', up: up ?? 'y' };
  if (path === undefined) return frame;
  const config = loadHabitatConfig(path, { warn });
  const metres = units ? METRES_PER_UNIT[units] : config.get('units_to_meters', 'double');
  const factors = config.get('scale', 'vec3');
  const isUniform = factors[0] > 0 && factors.every((factor) => factor === factors[0]);
  return {
    ...frame,
    rotation: up ? undefined : uprightRotation(config, (message) => warn(`${path}: ${message}`)),
    scale: (metres / METRES_PER_UNIT[frame.units]) * (isUniform ? factors[0] : 1),
    stretch: isUniform ? undefined : factors,
  };
}
