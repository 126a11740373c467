import { Color, Mesh as ThreeMesh, type BufferGeometry, type Object3D } from 'three';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { InputError } from '../../input/input-error.js';
import { suggest } from '../../input/suggest.js';
import { decodeText, printable } from '../../input/text.js';
import { UNPAINTED, WHITE, type Mesh, type MeshPart } from '../mesh.js';
import type { Texture } from '../texture.js';
import { cleanObj, type FaceGroup } from './clean-obj.js';
import { LIMITS, type MeshFiles, type NamedBytes } from './mesh-files.js';
import { readMaterials, type Material, type TextureMap } from './mtl.js';
import { quote } from './statements.js';

/**
 * Reads a Wavefront OBJ file with its materials. A texture wins over vertex colours, and those over
 * Kd.
 */
export function readObj(file: NamedBytes, files: MeshFiles): Mesh {
  const text = decodeText(file.bytes);
  const clean = cleanObj(text, file.path);
  const materialFor = materialFinder(file, text, files);
  const imageOf = imageCache(file, files);
  const meshes = new OBJLoader().parse(clean.text).children.filter(isMesh);
  const parts = clean.groups.map((group, number): MeshPart => {
    const { geometry } = meshes[number];
    const { color = UNPAINTED, map } = materialFor(group) ?? {};
    const positions = attribute(geometry, 'position');
    const normals = group.hasNormals ? attribute(geometry, 'normal') : undefined;
    const image = map && group.hasUvs ? imageOf(map) : undefined;
    if (map && image) {
      const uvs = attribute(geometry, 'uv').map(
        (value, at) => value * map.scale[at & 1] + map.offset[at & 1],
      );
      return { positions, normals, color: WHITE, texture: { image, uvs } };
    }
    if (map && !group.hasUvs) {
      files.warn(
        `${file.path}: some faces have a texture but no texture coordinates, so it is left off them. Export the mesh with UVs.`,
      );
    }
    if (!geometry.hasAttribute('color')) return { positions, normals, color };
    return {
      positions,
      normals,
      color: WHITE,
      vertexColors: toDisplayed(attribute(geometry, 'color')),
    };
  });
  return { parts };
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

/** Decodes each image once, however many materials use it. */
function imageCache(mesh: NamedBytes, files: MeshFiles): (map: TextureMap) => Texture | undefined {
  const images = new Map<string, Texture>();
  let pixels = 0;
  return (map) => {
    const file = map.open();
    if (!file) return undefined;
    const known = images.get(file.path);
    if (known) return known;
    const image = files.decodeImage(file);
    pixels += image.width * image.height;
    if (pixels > LIMITS.meshPixels) {
      throw new InputError(
        `${mesh.path}: its textures hold more than ${LIMITS.meshPixels} pixels. Scale them down.`,
      );
    }
    images.set(file.path, image);
    return image;
  };
}

const isMesh = (object: Object3D): object is ThreeMesh => object instanceof ThreeMesh;

function attribute(geometry: BufferGeometry, name: string): Float32Array {
  return geometry.getAttribute(name).array as Float32Array;
}

/** The loader makes vertex colours linear. Sensors should see what the file holds. */
function toDisplayed(colors: Float32Array): Float32Array {
  const color = new Color();
  for (let at = 0; at < colors.length; at += 3)
    color.fromArray(colors, at).convertLinearToSRGB().toArray(colors, at);
  return colors;
}
