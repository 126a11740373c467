import { Mesh as ThreeMesh, type BufferGeometry, type Object3D } from 'three';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import type { Vec3 } from '../../geometry/vector.js';
import { suggest } from '../../input/suggest.js';
import { decodeText, printable } from '../../input/text.js';
import { UNPAINTED, WHITE, type Mesh, type MeshPart, type Paint } from '../mesh.js';
import { toDisplayed, type Texture } from '../texture.js';
import { cleanObj, type FaceGroup } from './clean-obj.js';
import { missingUvs, type MeshFiles, type NamedBytes } from './mesh-files.js';
import { readMaterials, type Material, type TextureMap } from './mtl.js';
import { quote } from './statements.js';
import { textureDecoder } from './texture-decoder.js';

/**
 * Reads a Wavefront OBJ file with its materials. A texture wins over vertex colours, and those over
 * Kd.
 */
export async function readObj(file: NamedBytes, files: MeshFiles): Promise<Mesh> {
  const text = decodeText(file.bytes);
  const clean = cleanObj(text, file.path);
  const materialFor = materialFinder(file, text, files);
  const decode = textureDecoder(file.path, files);
  const meshes = new OBJLoader().parse(clean.text).children.filter(isMesh);
  const parts: MeshPart[] = [];
  for (const [number, group] of clean.groups.entries()) {
    const { geometry } = meshes[number];
    const { color = UNPAINTED, map } = materialFor(group) ?? {};
    if (map && !group.hasUvs) files.warn(missingUvs(file.path));
    const image = group.hasUvs ? map?.open() : undefined;
    parts.push({
      positions: attribute(geometry, 'position'),
      normals: group.hasNormals ? attribute(geometry, 'normal') : undefined,
      ...(map && image ? textured(geometry, map, await decode(image)) : painted(geometry, color)),
    });
  }
  return { parts, origin: clean.origin };
}

function textured(geometry: BufferGeometry, map: TextureMap, image: Texture): Paint {
  const uvs = attribute(geometry, 'uv').map(
    (value, at) => value * map.scale[at & 1] + map.offset[at & 1],
  );
  return { color: WHITE, texture: { image, uvs } };
}

/** The loader makes vertex colours linear. Sensors should see what the file holds. */
function painted(geometry: BufferGeometry, color: Vec3): Paint {
  if (!geometry.hasAttribute('color')) return { color };
  return { color: WHITE, vertexColors: attribute(geometry, 'color').map(toDisplayed) };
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

const isMesh = (object: Object3D): object is ThreeMesh => object instanceof ThreeMesh;

function attribute(geometry: BufferGeometry, name: string): Float32Array {
  return geometry.getAttribute(name).array as Float32Array;
}
