import { z } from 'zod';
import { InputError } from '../../../input/input-error.js';
import { printable } from '../../../input/text.js';
import { damaged, LIMITS, SIMPLIFY } from '../mesh-files.js';
import { quote } from '../statements.js';
import { otherVersion } from './container.js';

export const DRACO = 'KHR_draco_mesh_compression';
export const MESHOPT = 'EXT_meshopt_compression';
export const COMPONENT_BYTES = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 } as const;
export const COMPONENTS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };

/** Extensions that are read, or that change nothing of a surface's shape and base colour. */
const UNDERSTOOD =
  /^KHR_(draco_mesh_compression|mesh_quantization)$|^EXT_(meshopt_compression|mesh_gpu_instancing)$|_(materials|texture|lights|animation|xmp)_/;

const whole = z.int().nonnegative();
const numbers = (length: number): z.ZodArray<z.ZodNumber> => z.array(z.number()).length(length);
const list = <T extends z.ZodType>(item: T): z.ZodDefault<z.ZodArray<T>> =>
  z.array(item).default([]);
const componentType = z.literal([5120, 5121, 5122, 5123, 5125, 5126]);
const attributes = z.record(z.string(), whole);
const inView = { bufferView: whole, byteOffset: whole.default(0) };
const inBuffer = { buffer: whole, byteOffset: whole.default(0), byteLength: whole };

const accessor = z.object({
  ...inView,
  bufferView: whole.optional(),
  componentType,
  normalized: z.boolean().optional(),
  count: whole,
  type: z.enum(['SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4']),
  sparse: z
    .object({
      count: whole,
      indices: z.object({ ...inView, componentType }),
      values: z.object(inView),
    })
    .optional(),
});

const meshopt = z.object({
  ...inBuffer,
  byteStride: whole,
  count: whole,
  mode: z.string(),
  filter: z.string().optional(),
});

const bufferView = z.object({
  ...inBuffer,
  // Some exporters write 0 for tightly packed.
  byteStride: whole.transform((stride) => stride || undefined).optional(),
  extensions: z.object({ [MESHOPT]: meshopt.optional() }).optional(),
});

const textureInfo = z.object({
  index: whole,
  texCoord: whole.default(0),
  extensions: z
    .object({
      KHR_texture_transform: z
        .object({
          offset: numbers(2).optional(),
          rotation: z.number().optional(),
          scale: numbers(2).optional(),
          texCoord: whole.optional(),
        })
        .optional(),
    })
    .optional(),
});

const factor = z.array(z.number()).min(3).optional();
const material = z.object({
  pbrMetallicRoughness: z
    .object({ baseColorFactor: factor, baseColorTexture: textureInfo.optional() })
    .optional(),
  emissiveTexture: textureInfo.optional(),
  extensions: z
    .object({
      KHR_materials_pbrSpecularGlossiness: z
        .object({ diffuseFactor: factor, diffuseTexture: textureInfo.optional() })
        .optional(),
    })
    .optional(),
});

const primitive = z.object({
  attributes,
  indices: whole.optional(),
  material: z.int().optional(),
  mode: whole.default(4),
  extensions: z
    .object({ [DRACO]: z.object({ bufferView: whole, attributes }).optional() })
    .optional(),
});

const node = z.object({
  children: list(whole),
  mesh: whole.optional(),
  matrix: numbers(16).optional(),
  translation: numbers(3).optional(),
  rotation: numbers(4).optional(),
  scale: numbers(3).optional(),
  extensions: z.object({ EXT_mesh_gpu_instancing: z.object({ attributes }).optional() }).optional(),
});

const source = whole.optional();
const texture = z.object({
  source,
  sampler: z.int().optional(),
  extensions: z.record(z.string(), z.object({ source })).optional(),
});

/** What decides a still surface's shape and colour. Everything else in a file is dropped. */
const schema = z.object({
  asset: z.object({ version: z.coerce.string() }),
  extensionsRequired: list(z.string()),
  scene: whole.default(0),
  scenes: list(z.object({ nodes: list(whole) })),
  nodes: list(node),
  meshes: list(z.object({ primitives: list(primitive) })),
  accessors: list(accessor),
  bufferViews: list(bufferView),
  buffers: list(z.object({ uri: z.string().optional() })),
  materials: list(material),
  textures: list(texture),
  samplers: list(z.object({ wrapS: whole.optional(), wrapT: whole.optional() })),
  images: list(z.object({ uri: z.string().optional(), bufferView: whole.optional() })),
});

export type Gltf = z.infer<typeof schema>;
export type GltfAccessor = z.infer<typeof accessor>;
export type GltfNode = z.infer<typeof node>;
export type GltfPrimitive = z.infer<typeof primitive>;
export type GltfTextureInfo = z.infer<typeof textureInfo>;

export function parseGltf(json: unknown, path: string): Gltf {
  const top = Object(json) as Record<string, unknown>;
  const { version } = Object(top.asset) as Record<string, unknown>;
  if (typeof version === 'string' && !version.startsWith('2')) throw otherVersion(path);
  for (const [key, value] of Object.entries(top)) {
    if (key in schema.shape && Array.isArray(value) && value.length > LIMITS.nodes)
      throw new InputError(`${path} has more than ${LIMITS.nodes} ${key}. ${SIMPLIFY}`);
  }
  const result = schema.safeParse(json);
  if (!result.success) {
    const [issue] = result.error.issues;
    throw damaged(path, printable(`${issue.path.join('.') || 'its JSON'}: ${issue.message}`));
  }
  const unknown = result.data.extensionsRequired.find((name) => !UNDERSTOOD.test(name));
  if (unknown === undefined) return result.data;
  throw new InputError(
    `${path} needs the glTF extension ${quote(unknown)}, which cannot be read. Export the mesh without it.`,
  );
}

/** An entry that another refers to by its number. */
export function entryOf<Key extends Exclude<keyof Gltf, 'asset' | 'scene'>>(
  gltf: Gltf,
  key: Key,
  index: number,
): Gltf[Key][number] {
  if (index < gltf[key].length) return gltf[key][index];
  throw new RangeError(`it uses ${key}[${index}], but has ${gltf[key].length}`);
}
