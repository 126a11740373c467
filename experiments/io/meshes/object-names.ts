import { basename, dirname, extname, join, parse } from 'node:path';
import { MESH_EXTENSIONS } from '../../../frameworks/simulator/formats/mesh-formats.js';

/** File names that say nothing about the object, best first. */
const GENERIC_FILES = `textured textured_simple textured_mesh texturedmesh textured_output model
  model_normalized mesh object scene scan visual nontextured collision merged_cloud`.split(/\s+/);

/** Folders that hold one version of the object named by the folder above, best first. */
const VERSION_FOLDERS =
  'google_16k google_64k google_512k tsdf poisson meshes mesh models clouds'.split(' ');

export interface MeshVersion {
  readonly name: string;
  readonly path: string;
  /** Files that share this are versions of one object, and the lowest rank is the best. */
  readonly owner: string;
  readonly rank: number;
}

/** -1 for a file that is not a mesh. */
export function formatRank(path: string): number {
  return MESH_EXTENSIONS.findIndex((extension) => extension === extname(path).toLowerCase());
}

/** What a mesh file's path says of the object in it. */
export function versionAt(path: string): MeshVersion {
  const { dir, name } = parse(path.replace(/\.orig$/i, ''));
  const fileRank = GENERIC_FILES.indexOf(name.toLowerCase());
  if (fileRank < 0)
    return {
      name: withoutYcbNumber(name),
      path,
      owner: join(dir, `${name}.*`),
      rank: formatRank(path),
    };
  const folderRank = VERSION_FOLDERS.indexOf(basename(dir).toLowerCase());
  const owner = folderRank < 0 ? dir : dirname(dir);
  const rank =
    (folderRank * GENERIC_FILES.length + fileRank) * MESH_EXTENSIONS.length + formatRank(path);
  return { name: withoutYcbNumber(basename(owner)) || name, path, owner, rank };
}

/**
 * `025_mug` is `mug`, and `073-c_lego_duplo` is `c_lego_duplo`. Accents are composed, as they are
 * typed.
 */
export function withoutYcbNumber(name: string): string {
  return name.replace(/^\d{3}[_-](?=\p{L})/u, '').normalize();
}
