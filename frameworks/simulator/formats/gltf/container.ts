import { InputError, messageOf } from '../../../input/input-error.js';
import { decodeText, printable } from '../../../input/text.js';
import {
  cutShort,
  damaged,
  latin1Of,
  viewOf,
  type MeshFiles,
  type NamedBytes,
} from '../mesh-files.js';

/** A GLB's signature, version and length; then each chunk's length and type. */
const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

export interface GltfContainer {
  readonly json: unknown;
  /** A GLB's own buffer. */
  readonly binary?: Uint8Array;
}

/** Opens a GLB or a JSON glTF, whichever the file is called. */
export function openContainer({ path, bytes }: NamedBytes): GltfContainer {
  if (latin1Of(bytes, 4) !== 'glTF') return { json: parseJson(bytes, path) };
  if (bytes.length < HEADER_BYTES) throw cutShort(path, 'it ends in its header');
  const view = viewOf(bytes);
  if (view.getUint32(4, true) !== 2) throw otherVersion(path);
  const chunks = new Map<string, Uint8Array>();
  const end = view.getUint32(8, true);
  for (let at = HEADER_BYTES; chunks.size < 2 && at + CHUNK_HEADER_BYTES <= end;) {
    const start = at + CHUNK_HEADER_BYTES;
    const stop = start > bytes.length ? start : start + view.getUint32(at, true);
    if (stop > bytes.length)
      throw cutShort(path, `it has ${bytes.length} of ${Math.max(end, stop)} bytes`);
    chunks.set(latin1Of(bytes.subarray(at + 4), 4), bytes.subarray(start, stop));
    at = stop;
  }
  const json = chunks.get('JSON');
  if (!json) throw damaged(path, 'it has no JSON chunk');
  return { json: parseJson(json, path), binary: chunks.get('BIN\0') };
}

export function otherVersion(path: string): InputError {
  return new InputError(`${path} is not glTF version 2. Export the mesh again as glTF 2.0.`);
}

function parseJson(bytes: Uint8Array, path: string): unknown {
  const text = decodeText(bytes);
  // Some exporters pad the chunk with zeros instead of spaces.
  const padding = text.indexOf('\0');
  try {
    return JSON.parse(padding < 0 ? text : text.slice(0, padding));
  } catch (error) {
    throw new InputError(
      `${path} is not glTF, or is cut short (${printable(messageOf(error))}). Export the mesh again.`,
    );
  }
}

export const isDataUri = (uri: string): boolean => /^data:/i.test(uri);

/** The file that a URI names. Exporters escape spaces and accents, or leave them as they are. */
export function openUri(uri: string, from: NamedBytes, files: MeshFiles): NamedBytes | undefined {
  const written = uri.replace(/^file:\/\//i, '');
  const open = (reference: string): NamedBytes | undefined =>
    files.open(reference.replaceAll('\\', '/'), from);
  return open(unescapeUri(written)) ?? open(written);
}

function unescapeUri(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** Opens every buffer and image that the file names, without decoding any. */
export function openGltfCompanions(file: NamedBytes, files: MeshFiles): void {
  const { buffers, images } = Object(openContainer(file).json) as Record<string, unknown>;
  for (const resource of [buffers, images].flat()) {
    const { uri } = Object(resource) as Record<string, unknown>;
    if (typeof uri === 'string' && !isDataUri(uri)) openUri(uri, file, files);
  }
}
