import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { blame, InputError } from '../../../frameworks/input/input-error.js';
import type { Configuration } from '../../../frameworks/simulator/configuration/configuration.js';
import { METRES_PER_UNIT, type Mesh, type MeshFrame } from '../../../frameworks/simulator/mesh.js';
import { buildPrefab, type Prefab } from '../../../frameworks/simulator/scenes/prefab.js';
import { primitiveOf } from '../../../frameworks/simulator/scenes/primitive-names.js';
import { kindOf, withoutEnding } from '../../../frameworks/simulator/scenes/schemas.js';
import { readMesh } from '../meshes/read-mesh.js';
import {
  collisionAssetOf,
  createHabitatConfig,
  emitWarning,
  loadHabitatConfig,
  primitiveTemplate,
  renderAssetOf,
  SOURCE,
  sourceOf,
  type Warn,
} from './config-files.js';

/** `up` and `units` replace what a config says. Without either, a mesh is +Y up and in metres. */
export interface PrefabOptions extends Partial<MeshFrame> {
  /** Default: the render mesh's file name, or the config's if it is given as a path. */
  readonly name?: string;
  readonly warn?: Warn;
}

/** Loads an object from a template, an object config, a mesh file or a primitive's name. */
export async function loadPrefab(
  source: string | Configuration,
  options: PrefabOptions = {},
): Promise<Prefab> {
  const { warn = emitWarning } = options;
  const template = typeof source === 'string' ? templateAt(source, 'object', warn) : source.clone();
  const config = withFrame(template, options);
  const [render, collision] = [renderAssetOf(config), collisionAssetOf(config, warn)];
  const { name = withoutEnding(basename(typeof source === 'string' ? source : render)) } = options;
  const read = async (asset: string): Promise<Mesh> => {
    const solid = primitiveOf(asset);
    if (!solid) return readMesh(asset, warn);
    const { primitiveMesh } = await import('../../../frameworks/simulator/scenes/primitives.js');
    return primitiveMesh(solid, asset);
  };
  const shown = await read(render);
  const meshes = {
    render: shown,
    collision:
      collision === undefined ? undefined : collision === render ? shown : await read(collision),
  };
  try {
    return buildPrefab(name, config, meshes, (message) => warn(`${sourceOf(config)}: ${message}`));
  } catch (error) {
    return blame(sourceOf(config), error);
  }
}

/** The template of a config file, or the defaults around a mesh file or a primitive. */
export function templateAt(path: string, kind: 'object' | 'stage', warn: Warn): Configuration {
  const named = kindOf(path);
  if (named && named !== kind && named !== 'other') {
    throw new InputError(
      `${path} is a config of the kind "${named}". Give a mesh, or a config of the kind "${kind}".`,
    );
  }
  if (named) return loadHabitatConfig(path, { warn, kind });
  if (kind === 'object' && primitiveOf(path)) return primitiveTemplate(path);
  if (!existsSync(path)) throw new InputError(`${path} does not exist. Check the path.`);
  return createHabitatConfig(kind)
    .set('render_asset', resolve(path))
    .set(SOURCE, path, { hidden: true });
}

function withFrame(config: Configuration, { up, units }: Partial<MeshFrame>): Configuration {
  if ((up && !['y', 'z'].includes(up)) || (units && !Object.hasOwn(METRES_PER_UNIT, units))) {
    throw new InputError('Give "up" as y or z, and "units" as m, cm, mm or in.');
  }
  if (up === 'y') config.set('up', [0, 1, 0]).set('front', [0, 0, -1]);
  if (up === 'z') config.set('up', [0, 0, 1]).set('front', [0, 1, 0]);
  return units ? config.set('units_to_meters', METRES_PER_UNIT[units]) : config;
}
