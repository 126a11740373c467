import { vectorAt, type Vec3 } from '../../../geometry/vector.js';
import { printable } from '../../../input/text.js';
import { WHITE } from '../../mesh.js';
import { toDisplayed, type Texture, type Wrap } from '../../texture.js';
import { missingTexture, type NamedBytes } from '../mesh-files.js';
import { textureDecoder } from '../texture-decoder.js';
import { bytesAtUri, bytesOf, type GltfSource } from './buffers.js';
import { isDataUri } from './container.js';
import { entryOf, type Gltf, type GltfTextureInfo } from './schema.js';

const WRAPS = new Map<number | undefined, Wrap>([
  [33071, 'clamp'],
  [33648, 'mirror'],
]);

export interface BaseColor {
  readonly color: Vec3;
  readonly map?: {
    readonly image: Texture;
    readonly wrap: readonly [Wrap, Wrap];
    /** The attribute that holds the texture coordinates. */
    readonly attribute: string;
    /** Turns the file's coordinates, from the top left, into a texture's, from the bottom left. */
    readonly place: (uvs: Float32Array) => Float32Array;
  };
}

/** Finds a material's base colour. An image is decoded only when a surface needs it. */
export function materialReader(source: GltfSource): (material: number) => Promise<BaseColor> {
  const { gltf, file, files } = source;
  const decode = textureDecoder(file.path, files);
  const images = new Map<number, NamedBytes | undefined>();
  return async (material) => {
    const { factor, info } = colorSourceOf(entryOf(gltf, 'materials', material));
    const color = vectorAt(factor.map(toDisplayed), 0);
    if (!info) return { color };
    const texture = entryOf(gltf, 'textures', info.index);
    // Basis and other compressed images are named by an extension, with or without a plain fallback.
    const index =
      texture.source ??
      Object.values(texture.extensions ?? {}).find((each) => each.source !== undefined)?.source;
    if (index === undefined) return { color };
    if (!images.has(index)) images.set(index, openImage(source, index));
    const image = images.get(index);
    if (!image) return { color };
    const sampler = gltf.samplers.find((_, number) => number === texture.sampler);
    const wrap = [
      WRAPS.get(sampler?.wrapS) ?? 'repeat',
      WRAPS.get(sampler?.wrapT) ?? 'repeat',
    ] as const;
    return { color, map: { image: await decode(image), wrap, ...coordinatesOf(info) } };
  };
}

function colorSourceOf(material: Gltf['materials'][number]): {
  factor: readonly number[];
  info?: GltfTextureInfo;
} {
  const { baseColorFactor, baseColorTexture } = material.pbrMetallicRoughness ?? {};
  const older = material.extensions?.KHR_materials_pbrSpecularGlossiness;
  const factor = older?.diffuseFactor ?? baseColorFactor ?? WHITE;
  const info = older?.diffuseTexture ?? baseColorTexture;
  // Scans with their lighting baked in are often exported as black, with a glowing texture.
  const isBlack = factor.slice(0, 3).every((channel) => channel === 0);
  return isBlack && material.emissiveTexture
    ? { factor: WHITE, info: material.emissiveTexture }
    : { factor, info };
}

function openImage(source: GltfSource, index: number): NamedBytes | undefined {
  const { gltf, file, files } = source;
  const { uri = '', bufferView } = entryOf(gltf, 'images', index);
  const bytes =
    bufferView === undefined
      ? bytesAtUri(uri, file, files)
      : bytesOf(source, entryOf(gltf, 'bufferViews', bufferView));
  const name = uri === '' || isDataUri(uri) ? `image ${index}` : printable(uri);
  if (bytes) return { path: `${file.path}: ${name}`, bytes };
  files.warn(missingTexture(file.path, uri));
  return undefined;
}

function coordinatesOf(
  info: GltfTextureInfo,
): Pick<NonNullable<BaseColor['map']>, 'attribute' | 'place'> {
  const transform = info.extensions?.KHR_texture_transform;
  const {
    offset = [0, 0],
    rotation = 0,
    scale = [1, 1],
    texCoord = info.texCoord,
  } = transform ?? {};
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  const place = (uvs: Float32Array): Float32Array => {
    for (let at = 0; at < uvs.length; at += 2) {
      const u = uvs[at] * scale[0];
      const v = uvs[at + 1] * scale[1];
      uvs[at] = offset[0] + cos * u + sin * v;
      uvs[at + 1] = 1 - (offset[1] - sin * u + cos * v);
    }
    return uvs;
  };
  return { attribute: `TEXCOORD_${texCoord}`, place };
}
