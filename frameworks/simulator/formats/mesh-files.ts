import { InputError } from '../../input/input-error.js';
import { printable } from '../../input/text.js';
import type { Texture } from '../texture.js';
import { quote } from './statements.js';

export interface NamedBytes {
  /** As messages should show it. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** What a mesh reader needs from its host, be that Node or a browser. */
export interface MeshFiles {
  /** The file that `from` refers to by `reference`, which has forward slashes. */
  open(reference: string, from: NamedBytes): NamedBytes | undefined;
  /** A PNG or JPEG. Throws an InputError that names the file. */
  decodeImage(file: NamedBytes): Texture | Promise<Texture>;
  warn(message: string): void;
  /** Google's Draco decoder module. Without it, meshes that need it are refused. */
  dracoDecoder?(): Promise<unknown>;
  /** The Basis Universal transcoder module that three ships, for Basis and KTX2 textures. */
  basisTranscoder?(): Promise<unknown>;
}

/**
 * Far above what a scan needs (YCB's: 1.5 MB, 16,000 triangles, 4096² pixels), yet they fit in
 * memory.
 */
export const LIMITS = {
  fileBytes: 256 * 2 ** 20,
  triangles: 1_000_000,
  /** Of each kind: positions, normals and texture coordinates. */
  vertices: 3_000_000,
  polygonCorners: 10_000,
  materials: 10_000,
  /** Of a glTF: its nodes or accessors, their nesting, and its geometry once decompressed. */
  nodes: 200_000,
  nesting: 500,
  unpackedBytes: 512 * 2 ** 20,
  /** In one image, and in all the images of one mesh. */
  imagePixels: 8192 ** 2,
  meshPixels: 4 * 8192 ** 2,
} as const;

export const SIMPLIFY = 'Simplify the mesh, for example in MeshLab or Blender.';

/** Refuses a file that holds, or says that it holds, more than the limit. */
export function checkCount(path: string, count: number, kind: 'triangles' | 'vertices'): void {
  if (count > LIMITS[kind])
    throw new InputError(`${path} has more than ${LIMITS[kind]} ${kind}. ${SIMPLIFY}`);
}

export function damaged(path: string, cause: string): InputError {
  return new InputError(`${path} is damaged: ${cause}. Export the mesh again.`);
}

export function cutShort(path: string, detail: string): InputError {
  return new InputError(`${path} is cut short: ${detail}. Copy or export it again.`);
}

export function noFaces(path: string): InputError {
  return new InputError(
    `${path} has no faces. If it is a point cloud, build a surface from it, for example in MeshLab.`,
  );
}

/** The first bytes as text, a character for each: for signatures and headers. */
export function latin1Of(bytes: Uint8Array, length: number): string {
  return Array.from(bytes.subarray(0, length), (byte) => String.fromCharCode(byte)).join('');
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function tooManyPixels(path: string): InputError {
  return new InputError(
    `${path} has more than ${LIMITS.imagePixels} pixels (8192 × 8192). Scale it down.`,
  );
}

export function damagedImage(path: string, cause: string): InputError {
  return new InputError(`${path} is a damaged image (${printable(cause)}). Copy or save it again.`);
}

export function missingTexture(path: string, reference: string): string {
  return `${path}: its texture ${quote(reference)} is missing, so a plain colour is used. Put the file beside it.`;
}

export function missingUvs(path: string): string {
  return `${path}: some faces have a texture but no texture coordinates, so it is left off them. Export the mesh with UVs.`;
}
