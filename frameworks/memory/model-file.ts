import { z } from 'zod';
import type { LearnedObject } from './graph-memory.js';
import { aligned, damaged, packContainer, unpackContainer } from './model-container.js';
import type { NodeTable } from './node-table.js';
import { sharedBuffer } from './shared-buffer.js';

export interface LearnedModule {
  readonly id: string;
  readonly objects: readonly LearnedObject[];
  /** Whatever else the module has learned, as JSON. */
  readonly state?: unknown;
}

/** What a whole system has learned. Plain data. */
export interface Model {
  readonly modules: readonly LearnedModule[];
}

const vector = z.tuple([z.number(), z.number(), z.number()]).readonly();

const originSchema = z.object({
  meshToModel: z.object({
    position: vector,
    rotation: z.object({ w: z.number(), x: z.number(), y: z.number(), z: z.number() }),
    scale: z.number().positive(),
  }),
  fileBounds: z.object({ min: vector, max: vector }),
});

const channelSchema = z.object({
  id: z.string(),
  nodes: z.int().positive(),
  features: z.array(z.object({ name: z.string(), width: z.int().positive() })),
});

const objectSchema = z.object({
  name: z.string(),
  origin: originSchema.optional(),
  labels: z.array(z.string()).readonly().optional(),
  channels: z.array(channelSchema).min(1),
});

/** The arrays follow in the order that the header lists their channels. */
const headerSchema = z.object({
  modules: z
    .array(
      z.object({
        id: z.string(),
        objects: z
          .array(objectSchema)
          .refine((objects) => new Set(objects.map(({ name }) => name)).size === objects.length),
        state: z.unknown().optional(),
      }),
    )
    .min(1),
});

type ChannelHeader = z.infer<typeof channelSchema>;

export function encodeModel(model: Model): Uint8Array {
  const arrays: ArrayBufferView[] = [];
  const describe = ([id, table]: [string, NodeTable]): ChannelHeader => {
    const { locations, normals, directions, poseFullyDefined, weights } = table;
    arrays.push(locations, normals, directions, poseFullyDefined, weights);
    arrays.push(...[...table.features.values()].map(({ values }) => values));
    const features = [...table.features].map(([name, { width }]) => ({ name, width }));
    return { id, nodes: table.count, features };
  };
  const header: z.infer<typeof headerSchema> = {
    modules: model.modules.map(({ objects, ...module }) => ({
      ...module,
      objects: objects.map((object) => ({
        ...object,
        channels: [...object.channels].map(describe),
      })),
    })),
  };
  return packContainer(header, arrays);
}

/**
 * The model's arrays share one buffer, which threads can read without copying.
 * @param file names the bytes in errors
 * @throws InputError if they are not a whole, unaltered model
 */
export function decodeModel(bytes: Uint8Array, file: string): Model & { formatVersion: number } {
  const { formatVersion, header, payload } = unpackContainer(bytes, file);
  const parsed = headerSchema.safeParse(header);
  if (!parsed.success) {
    throw damaged(file, `its header is wrong at ${parsed.error.issues[0].path.join('.')}`);
  }
  const channels = parsed.data.modules.flatMap(({ objects }) =>
    objects.flatMap((object) => object.channels),
  );
  if (channels.reduce((sum, channel) => sum + bytesOf(channel), 0) !== payload.length) {
    throw damaged(file, 'it has more or fewer nodes than its header lists');
  }
  const readTable = tableReader(payload, file);
  const modules = parsed.data.modules.map(({ objects, ...module }) => ({
    ...module,
    objects: objects.map((object) => ({
      ...object,
      channels: new Map(object.channels.map((channel) => [channel.id, readTable(channel)])),
    })),
  }));
  return { formatVersion, modules };
}

function bytesOf({ nodes, features }: ChannelHeader): number {
  const bytesPerNode = [12, 12, 12, 1, 4, ...features.map(({ width }) => 4 * width)];
  return bytesPerNode.reduce((sum, bytes) => sum + aligned(bytes * nodes), 0);
}

interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

function tableReader(payload: Uint8Array, file: string): (channel: ChannelHeader) => NodeTable {
  const buffer = sharedBuffer(payload.length);
  new Uint8Array(buffer).set(payload);
  let end = 0;
  const take = <T>(Type: ArrayType<T>, length: number): T => {
    const start = end;
    end += aligned(length * Type.BYTES_PER_ELEMENT);
    return new Type(buffer, start, length);
  };
  const takeVectors = (count: number): Float32Array => {
    const values = take<Float32Array>(Float32Array, 3 * count);
    for (const value of values) {
      if (!(Math.abs(value) < 1e6)) throw damaged(file, `a node has the coordinate ${value}`);
    }
    return values;
  };
  return ({ nodes: count, features }) => ({
    count,
    locations: takeVectors(count),
    normals: takeVectors(count),
    directions: takeVectors(count),
    poseFullyDefined: take<Uint8Array>(Uint8Array, count),
    weights: take<Uint32Array>(Uint32Array, count),
    features: new Map(
      features.map(({ name, width }) => [
        name,
        { width, values: take<Float32Array>(Float32Array, width * count) },
      ]),
    ),
  });
}
