import { BufferUtils, Logger, WebIO, type Accessor, type GLTF } from '@gltf-transform/core';
import { InputError } from '../../../input/input-error.js';
import { cutShort, LIMITS, SIMPLIFY, type MeshFiles, type NamedBytes } from '../mesh-files.js';
import { quote } from '../statements.js';
import { isDataUri, openUri } from './container.js';
import {
  COMPONENT_BYTES,
  COMPONENTS,
  DRACO,
  entryOf,
  MESHOPT,
  type Gltf,
  type GltfAccessor,
} from './schema.js';

/** A glTF with what is needed to follow its references. */
export interface GltfSource {
  readonly gltf: Gltf;
  readonly file: NamedBytes;
  readonly files: MeshFiles;
  readonly buffers: readonly Uint8Array[];
}

interface Span {
  readonly buffer: number;
  readonly byteOffset: number;
  readonly byteLength: number;
}

/** A buffer without a URI is the GLB's own if it is the first, and else stands for meshopt's output. */
export function openBuffers(
  gltf: Gltf,
  binary: Uint8Array | undefined,
  file: NamedBytes,
  files: MeshFiles,
): Uint8Array[] {
  const plainViews = gltf.bufferViews.map((view) => view.extensions?.[MESHOPT] ?? view);
  const used = new Set(plainViews.map(({ buffer }) => buffer));
  return gltf.buffers.map(({ uri }, index) => {
    if (!used.has(index)) return new Uint8Array();
    if (uri === undefined) return binary ?? new Uint8Array();
    const bytes = bytesAtUri(uri, file, files);
    if (bytes) return bytes;
    throw new InputError(
      `${file.path}: its data file ${quote(uri)} is missing. Put the file beside it.`,
    );
  });
}

export function bytesAtUri(
  uri: string,
  file: NamedBytes,
  files: MeshFiles,
): Uint8Array | undefined {
  return isDataUri(uri)
    ? BufferUtils.createBufferFromDataURI(uri)
    : openUri(uri, file, files)?.bytes;
}

export function bytesOf({ buffers, file }: GltfSource, span: Span): Uint8Array {
  const bytes = buffers.at(span.buffer) ?? new Uint8Array();
  const end = span.byteOffset + span.byteLength;
  if (end <= bytes.length) return bytes.subarray(span.byteOffset, end);
  throw cutShort(file.path, `its buffer ${span.buffer} has ${bytes.length} of ${end} bytes`);
}

/** Every accessor, in order, decompressed and with its sparse values in place. */
export async function decodeAccessors(source: GltfSource): Promise<Accessor[]> {
  checkSizes(source);
  const { gltf, buffers } = source;
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  const extensionsUsed = await addDecompressors(io, source);
  const json = {
    asset: { version: '2.0' },
    extensionsUsed,
    accessors: gltf.accessors,
    bufferViews: gltf.bufferViews,
    buffers: buffers.map(({ length }, index) => ({ uri: `${index}`, byteLength: length })),
    meshes: gltf.meshes.map(({ primitives }) => ({
      primitives: primitives.map((primitive) => ({ ...primitive, material: undefined })),
    })),
  } as GLTF.IGLTF;
  const resources = Object.fromEntries((buffers as Uint8Array<ArrayBuffer>[]).entries());
  return (await io.readJSON({ json, resources })).getRoot().listAccessors();
}

/** Goes by what the file holds, since not every exporter lists the extensions that it uses. */
async function addDecompressors(io: WebIO, { gltf, file, files }: GltfSource): Promise<string[]> {
  const used: string[] = [];
  if (gltf.bufferViews.some((view) => view.extensions?.[MESHOPT])) {
    const { EXTMeshoptCompression } = await import('@gltf-transform/extensions');
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    io.registerExtensions([EXTMeshoptCompression]);
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
    used.push(MESHOPT);
  }
  if (gltf.meshes.some(({ primitives }) => primitives.some((each) => each.extensions?.[DRACO]))) {
    if (!files.dracoDecoder) {
      throw new InputError(
        `${file.path} is Draco-compressed, which cannot be read here. Export it uncompressed.`,
      );
    }
    const { KHRDracoMeshCompression } = await import('@gltf-transform/extensions');
    io.registerExtensions([KHRDracoMeshCompression]);
    io.registerDependencies({ 'draco3d.decoder': await files.dracoDecoder() });
    used.push(DRACO);
  }
  return used;
}

/** glTF-Transform allocates whatever a file declares, and reads past the end of a buffer view. */
function checkSizes(source: GltfSource): void {
  const { gltf, file } = source;
  let unpacked = 0;
  for (const view of gltf.bufferViews) {
    const packed = view.extensions?.[MESHOPT];
    bytesOf(source, packed ?? view);
    if (packed) unpacked += packed.count * packed.byteStride;
  }
  for (const accessor of gltf.accessors) {
    const { count, sparse } = accessor;
    unpacked += (count + (sparse?.count ?? 0)) * elementBytes(accessor);
    checkInView(gltf, accessor);
    if (!sparse) continue;
    checkInView(gltf, { ...sparse.indices, count: sparse.count, type: 'SCALAR' });
    checkInView(gltf, { ...accessor, ...sparse.values, count: sparse.count });
  }
  if (unpacked > LIMITS.unpackedBytes) {
    throw new InputError(
      `${file.path} unpacks to more than ${LIMITS.unpackedBytes / 2 ** 20} MB. ${SIMPLIFY}`,
    );
  }
}

function checkInView(gltf: Gltf, accessor: GltfAccessor): void {
  if (accessor.bufferView === undefined) return;
  const size = elementBytes(accessor);
  const { byteLength, byteStride = size } = entryOf(gltf, 'bufferViews', accessor.bufferView);
  if (accessor.byteOffset + (accessor.count - 1) * byteStride + size > byteLength)
    throw new RangeError(`an accessor runs past the end of bufferViews[${accessor.bufferView}]`);
}

function elementBytes({ componentType, type }: GltfAccessor): number {
  return COMPONENT_BYTES[componentType] * COMPONENTS[type];
}
