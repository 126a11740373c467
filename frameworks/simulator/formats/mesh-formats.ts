import { InputError } from '../../input/input-error.js';
import type { Mesh } from '../mesh.js';
import { latin1Of, type MeshFiles, type NamedBytes } from './mesh-files.js';

type MeshReader = (file: NamedBytes, files: MeshFiles) => Mesh | Promise<Mesh>;

const gltf = async (): Promise<MeshReader> => (await import('./gltf/gltf.js')).readGltf;

/** By extension, the most faithful first. Each reader loads on first use. */
const READERS = {
  '.obj': async (): Promise<MeshReader> => (await import('./obj.js')).readObj,
  '.glb': gltf,
  '.gltf': gltf,
  '.ply': async (): Promise<MeshReader> => (await import('./ply/ply.js')).readPly,
  '.stl': async (): Promise<MeshReader> => (await import('./stl.js')).readStl,
} as const;

export type MeshFormat = keyof typeof READERS;

export const MESH_EXTENSIONS = Object.keys(READERS) as readonly MeshFormat[];

/** By the file's name. Habitat keeps the GLB that it compressed a mesh from as `.glb.orig`. */
export function meshFormatOf(path: string): MeshFormat | undefined {
  const name = path.toLowerCase().replace(/(?<=\.glb)\.orig$/, '');
  return MESH_EXTENSIONS.find((extension) => name.endsWith(extension));
}

export function unknownFormat(path: string): InputError {
  return new InputError(
    `${path} is not a mesh that can be read (${MESH_EXTENSIONS.join(', ')}). Convert it, for example in MeshLab or Blender.`,
  );
}

/** Reads a mesh of any format, in its file's own axes and units. */
export async function decodeMesh(file: NamedBytes, files: MeshFiles): Promise<Mesh> {
  const format = meshFormatOf(file.path);
  if (!format) throw unknownFormat(file.path);
  if (latin1Of(file.bytes, 30).startsWith('version https://git-lfs')) {
    throw new InputError(
      `${file.path} is a Git LFS pointer, not a mesh. Fetch it with "git lfs pull".`,
    );
  }
  return (await READERS[format]())(file, files);
}
