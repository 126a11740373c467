import type { Texture } from '../texture.js';

export interface NamedBytes {
  /** As messages should show it. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** What a mesh reader needs from its host, be that Node or a browser. */
export interface MeshFiles {
  /** The file that `from` refers to by `reference`, which has forward slashes. */
  open(reference: string, from: NamedBytes): NamedBytes | undefined;
  /** Throws an InputError that names the file. */
  decodeImage(file: NamedBytes): Texture;
  warn(message: string): void;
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
  /** In one image, and in all the images of one mesh. */
  imagePixels: 8192 ** 2,
  meshPixels: 4 * 8192 ** 2,
} as const;
