import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, extname, join, parse, resolve } from 'node:path';
import { InputError } from '../../frameworks/input/input-error.js';
import { suggest } from '../../frameworks/input/suggest.js';
import { MESH_EXTENSIONS } from '../../frameworks/simulator/formats/mesh-formats.js';
import type { MeshFrame } from '../../frameworks/simulator/mesh.js';
import type { ObjectSource } from './object-source.js';
import { unreadable } from './read-file.js';

/** File names that say nothing about the object, best first. */
const GENERIC_FILES = [
  'textured',
  'textured_simple',
  'textured_mesh',
  'texturedmesh',
  'model',
  'model_normalized',
  'mesh',
  'object',
  'scan',
  'nontextured',
];

/** Folders that hold one version of the object named by the folder above, best first. */
const VERSION_FOLDERS = [
  'google_16k',
  'google_64k',
  'google_512k',
  'tsdf',
  'poisson',
  'meshes',
  'mesh',
  'models',
];

interface Candidate {
  readonly name: string;
  readonly path: string;
  /** Candidates that share this are versions of one object, and the lowest rank is taken. */
  readonly owner: string;
  readonly rank: number;
}

/** The objects in mesh files, and in folders at any depth, sorted by name. */
export function findObjects(paths: readonly string[], { units, up }: MeshFrame): ObjectSource[] {
  const byName = new Map<string, string>();
  for (const { name, path } of paths.flatMap(candidatesAt)) {
    const other = byName.get(name);
    if (other === undefined) byName.set(name, path);
    else if (realpathSync(other) !== realpathSync(path)) {
      throw new InputError(
        `Two objects are named "${name}": ${other} and ${path}. Rename one, or leave it out.`,
      );
    }
  }
  return [...byName]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, path]) => ({ kind: 'file', name, path, units, up }));
}

/**
 * The named objects, in the order of `names`. `where` is what was searched, such as a folder's
 * path.
 */
export function selectObjects(
  sources: readonly ObjectSource[],
  names: readonly string[],
  where: string,
): ObjectSource[] {
  const byName = new Map(sources.map((source) => [source.name, source]));
  return names.map((name) => {
    const source = byName.get(name) ?? byName.get(withoutYcbNumber(name));
    if (source) return source;
    throw new InputError(
      `There is no object "${name}" in ${where}. ${suggest(name, [...byName.keys()])}`,
    );
  });
}

function candidatesAt(path: string): Candidate[] {
  let stats: Stats;
  try {
    stats = statSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
  const formats = MESH_EXTENSIONS.join(', ');
  if (!stats.isDirectory()) {
    if (isMeshName(path)) return [candidateFor(resolve(path))];
    throw new InputError(
      `${path} is not a mesh that can be read (${formats}). Convert it, for example in MeshLab or Blender.`,
    );
  }
  const bestVersions = new Map<string, Candidate>();
  for (const candidate of meshesUnder(resolve(path), new Set()).map(candidateFor)) {
    const rival = bestVersions.get(candidate.owner);
    if (!rival || candidate.rank < rival.rank) bestVersions.set(candidate.owner, candidate);
  }
  if (bestVersions.size > 0) return [...bestVersions.values()];
  throw new InputError(
    `There are no meshes (${formats}) in ${path}. Give a mesh file, or a folder that holds some.`,
  );
}

/** `visited` holds real paths, so that links cannot lead in circles. */
function meshesUnder(folder: string, visited: Set<string>): string[] {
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
    .filter((name) => !name.startsWith('.') && name !== '__MACOSX' && name !== 'node_modules')
    .map((name) => join(folder, name))
    .flatMap((path) => {
      if (isFolder(path)) return meshesUnder(path, visited);
      return isMeshName(path) ? [path] : [];
    });
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // A link that leads nowhere.
    return false;
  }
}

function isMeshName(path: string): boolean {
  return MESH_EXTENSIONS.some((extension) => extension === extname(path).toLowerCase());
}

function candidateFor(path: string): Candidate {
  const { dir, name } = parse(path);
  const fileRank = GENERIC_FILES.indexOf(name.toLowerCase());
  if (fileRank < 0) return { name: withoutYcbNumber(name), path, owner: path, rank: 0 };
  const folderRank = VERSION_FOLDERS.indexOf(basename(dir).toLowerCase());
  const owner = folderRank < 0 ? dir : dirname(dir);
  const rank = folderRank * GENERIC_FILES.length + fileRank;
  return { name: withoutYcbNumber(basename(owner)) || name, path, owner, rank };
}

/**
 * `025_mug` is `mug`, and `073-c_lego_duplo` is `c_lego_duplo`. Accents are composed, as they are
 * typed.
 */
function withoutYcbNumber(name: string): string {
  return name.replace(/^\d{3}[_-](?=\p{L})/u, '').normalize();
}
