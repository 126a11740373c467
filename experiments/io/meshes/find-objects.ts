import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import {
  MESH_EXTENSIONS,
  meshFormatOf,
  unknownFormat,
} from '../../../frameworks/simulator/formats/mesh-formats.js';
import { kindOf, withoutEnding } from '../../../frameworks/simulator/scenes/schemas.js';
import { isFolder } from '../files/look-up.js';
import { unreadable } from '../files/read-file.js';
import {
  habitatObjectsAround,
  isObjectConfig,
  readHabitatObject,
  type HabitatObject,
} from './habitat-objects.js';
import { formatRank, versionAt, withoutYcbNumber, type MeshVersion } from './object-names.js';
import type { FileSource, ObjectSource, StatedFrame } from './object-source.js';

/** Folders with no objects. Habitat's YCB release spells the last "collison_meshes". */
const PASSED_OVER = /^(__MACOSX|node_modules|collisi?on_meshes)$/;

type Found = Pick<FileSource, 'name' | 'path' | 'config'>;

/** The objects in mesh files and Habitat object configs, and in folders at any depth, by name. */
export function findObjects(
  paths: readonly string[],
  { units, up }: StatedFrame = {},
): ObjectSource[] {
  const surroundings = new Map<string, HabitatObject[]>();
  const around = (folder: string): HabitatObject[] => {
    const objects = surroundings.get(folder) ?? habitatObjectsAround(folder);
    surroundings.set(folder, objects);
    return objects;
  };
  const byName = new Map<string, Found>();
  const fileOf = ({ config, path }: Found): string => config ?? path;
  for (const found of paths.flatMap((path) => objectsAt(path, around))) {
    const other = byName.get(found.name);
    if (other === undefined) byName.set(found.name, found);
    else if (realpathSync(fileOf(other)) !== realpathSync(fileOf(found))) {
      throw new InputError(
        `Two objects are named "${found.name}": ${fileOf(other)} and ${fileOf(found)}. Rename one, or leave it out.`,
      );
    }
  }
  return [...byName.values()]
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((found) => ({ kind: 'file', ...found, units, up }));
}

/**
 * The named objects, in the order of `names`. `where` is what was searched, such as a folder's
 * path, and `advice` ends the error for a name that is not there.
 */
export function selectObjects(
  sources: readonly ObjectSource[],
  names: readonly string[],
  where: string,
  advice: string = '',
): ObjectSource[] {
  const byName = new Map(sources.map((source) => [source.name, source]));
  return names.map((name) => {
    const source = byName.get(name) ?? byName.get(withoutYcbNumber(name));
    if (source) return source;
    throw new InputError(
      `There is no object "${name}" in ${where}. ${suggest(name, [...byName.keys()])} ${advice}`.trim(),
    );
  });
}

/** @param around finds the Habitat objects near a folder, whose configs also hold for meshes in it */
function objectsAt(given: string, around: (folder: string) => HabitatObject[]): Found[] {
  const path = resolve(given);
  const withConfig = ({ name, path: mesh }: MeshVersion, folder: string): Found => {
    const object = around(folder).find(({ render }) => render === mesh.replace(/\.orig$/i, ''));
    return object ? { ...configured(object), path: mesh } : { name, path: mesh };
  };
  try {
    statSync(path);
  } catch (error) {
    throw unreadable(given, error);
  }
  if (!isFolder(path) && kindOf(path) !== 'scene_dataset') {
    if (meshFormatOf(path)) return [withConfig(versionAt(path), dirname(path))];
    if (!isObjectConfig(path)) throw unknownFormat(given);
    const object = readHabitatObject(path);
    if (meshFormatOf(object.render)) return [configured(object)];
    throw new InputError(`${given} names no mesh file. Give it a "render_asset" that is one.`);
  }
  const folder = isFolder(path) ? path : dirname(path);
  const files = filesUnder(folder, new Set());
  const objects = files
    .filter(isObjectConfig)
    .map(readHabitatObject)
    .filter(({ render }) => meshFormatOf(render));
  const meshes = bestVersions(files, objects).map((version) => withConfig(version, folder));
  if (objects.length + meshes.length > 0) return [...objects.map(configured), ...meshes];
  throw new InputError(
    `There are no meshes (${MESH_EXTENSIONS.join(', ')}) in ${given}. Give a mesh file, or a folder that holds some.`,
  );
}

function configured({ config, render }: HabitatObject): Found {
  return { name: withoutYcbNumber(withoutEnding(basename(config))), path: render, config };
}

/** One mesh for each object among the files that no Habitat config speaks for. */
function bestVersions(files: readonly string[], objects: readonly HabitatObject[]): MeshVersion[] {
  const claimed = new Set(
    objects
      .flatMap(({ render, collision }) => [render, collision])
      .map((path) => versionAt(path).owner),
  );
  const best = new Map<string, MeshVersion>();
  for (const version of files.filter((path) => formatRank(path) >= 0).map(versionAt)) {
    const rival = best.get(version.owner);
    if (!rival || version.rank < rival.rank) best.set(version.owner, version);
  }
  return [...best.values()].filter(({ owner }) => !claimed.has(owner));
}

/** `visited` holds real paths, so that links cannot lead in circles. */
function filesUnder(folder: string, visited: Set<string>): string[] {
  let names: string[];
  try {
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    names = readdirSync(folder).sort();
  } catch (error) {
    throw unreadable(folder, error);
  }
  return names
    .filter((name) => !name.startsWith('.') && !PASSED_OVER.test(name))
    .map((name) => join(folder, name))
    .flatMap((path) => (isFolder(path) ? filesUnder(path, visited) : [path]));
}
