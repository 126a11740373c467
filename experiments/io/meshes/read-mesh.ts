import { openGltfCompanions } from '../../../frameworks/simulator/formats/gltf/container.js';
import type { MeshFiles, NamedBytes } from '../../../frameworks/simulator/formats/mesh-files.js';
import { decodeMesh, meshFormatOf } from '../../../frameworks/simulator/formats/mesh-formats.js';
import { openObjCompanions } from '../../../frameworks/simulator/formats/obj.js';
import { openPlyCompanions } from '../../../frameworks/simulator/formats/ply/ply.js';
import type { Mesh } from '../../../frameworks/simulator/mesh.js';
import { findReferenced, readAssetFile } from './asset-files.js';
import { basisTranscoder, dracoDecoder } from './decompressors.js';

/**
 * Reads a mesh file of any format, in its own axes and units and whatever its size.
 * @param warn told of a missing material or texture, after which reading goes on
 */
export async function readMesh(path: string, warn?: (message: string) => void): Promise<Mesh> {
  return decodeMesh(readAssetFile(path), diskFiles(new Map(), warn));
}

/** A mesh file and all the files that it refers to, undecoded. */
export function filesOfMesh(path: string): NamedBytes[] {
  const file = readAssetFile(path);
  const opened = new Map([[path, file]]);
  const format = meshFormatOf(path);
  if (format === '.obj') openObjCompanions(file, diskFiles(opened));
  if (format === '.glb' || format === '.gltf') openGltfCompanions(file, diskFiles(opened));
  if (format === '.ply') openPlyCompanions(file, diskFiles(opened));
  return [...opened.values()];
}

/** Reads each file once, into `opened`, and gives each warning once. */
function diskFiles(opened: Map<string, NamedBytes>, warn?: (message: string) => void): MeshFiles {
  const warned = new Set<string>();
  return {
    decodeImage: async (file) => (await import('./decode-image.js')).decodeImage(file),
    dracoDecoder,
    basisTranscoder,
    open(reference, from): NamedBytes | undefined {
      const path = findReferenced(reference, from.path);
      if (path === undefined) return undefined;
      if (!opened.has(path)) opened.set(path, readAssetFile(path));
      return opened.get(path);
    },
    warn(message): void {
      if (!warned.has(message)) warn?.(message);
      warned.add(message);
    },
  };
}
