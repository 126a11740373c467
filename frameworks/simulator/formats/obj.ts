import { suggest } from '../../input/suggest.js';
import { decodeText, printable } from '../../input/text.js';
import { UNPAINTED, WHITE, type Mesh, type MeshPart, type Paint } from '../mesh.js';
import type { Texture } from '../texture.js';
import { missingUvs, type MeshFiles, type NamedBytes } from './mesh-files.js';
import { readMaterials, type Material, type TextureMap } from './mtl.js';
import { readObjGeometry, type FaceGroup } from './obj-geometry.js';
import { quote } from './statements.js';
import { textureDecoder } from './texture-decoder.js';

/**
 * Reads a Wavefront OBJ file with its materials. A texture wins over vertex colours, and those over
 * Kd.
 */
export async function readObj(file: NamedBytes, files: MeshFiles): Promise<Mesh> {
  const text = decodeText(file.bytes);
  const { groups, origin } = readObjGeometry(text, file.path);
  const materialFor = materialFinder(file, text, files);
  const decode = textureDecoder(file.path, files);
  const parts: MeshPart[] = [];
  for (const group of groups) {
    const { positions, normals, uvs, colors } = group;
    const { color = UNPAINTED, map } = materialFor(group) ?? {};
    if (map && !uvs) files.warn(missingUvs(file.path));
    const image = uvs && map?.open();
    const plain = colors ? { color: WHITE, vertexColors: colors } : { color };
    parts.push({
      positions,
      normals,
      ...(map && image ? textured(uvs, map, await decode(image)) : plain),
    });
  }
  return { parts, origin };
}

function textured(written: Float32Array, map: TextureMap, image: Texture): Paint {
  const uvs = written.map((value, at) => value * map.scale[at & 1] + map.offset[at & 1]);
  return { color: WHITE, texture: { image, uvs } };
}

/**
 * Opens every file that decides how the mesh looks, without parsing geometry or decoding images.
 */
export function openObjCompanions(file: NamedBytes, files: MeshFiles): void {
  const { materials } = readMaterials(file, decodeText(file.bytes), files);
  for (const { map } of materials.values()) map?.open();
}

function materialFinder(
  file: NamedBytes,
  text: string,
  files: MeshFiles,
): (group: FaceGroup) => Material | undefined {
  const { materials, complete } = readMaterials(file, text, files);
  let warned = !complete;
  return ({ material: name }) => {
    const found =
      name === undefined
        ? undefined
        : (materials.get(name) ?? materials.get(name.split('#')[0].trim()));
    if (found) return found;
    // Scanners often write one material, and then name it differently or not at all.
    if (materials.size === 1 && complete) return [...materials.values()][0];
    if (name !== undefined && materials.size > 0 && !warned) {
      const mend = printable(suggest(name, [...materials.keys()])).slice(0, 200);
      files.warn(
        `${file.path}: there is no material ${quote(name)}, so its faces are plain grey. ${mend}`,
      );
      warned = true;
    }
    return undefined;
  };
}
