import {
  aboutAxis,
  conjugate,
  NO_ROTATION,
  rotate,
  type Quaternion,
} from '../geometry/rotation.js';
import { boundsOf, vectorAt, X_AXIS, type Bounds, type Vec3 } from '../geometry/vector.js';
import type { Texture, Wrap } from './texture.js';

export type Units = 'm' | 'cm' | 'mm' | 'in';
export type UpAxis = 'y' | 'z';

/** What a mesh file does not say about itself. */
export interface MeshFrame {
  readonly units: Units;
  readonly up: UpAxis;
  /** Turns the file's axes upright, in place of `up`. */
  readonly rotation?: Quaternion;
  /** Multiplies the size that `units` gives. */
  readonly scale?: number;
}

export const METRES_PER_UNIT: Readonly<Record<Units, number>> = {
  m: 1,
  cm: 0.01,
  mm: 0.001,
  in: 0.0254,
};

export function metresPerUnit({ units, scale = 1 }: MeshFrame): number {
  return METRES_PER_UNIT[units] * scale;
}

/** From a file's axes to those with +Y up. */
export function fileToUpright({ up, rotation }: MeshFrame): Quaternion {
  return rotation ?? (up === 'z' ? aboutAxis(X_AXIS, -Math.PI / 2) : NO_ROTATION);
}

/** How triangles are coloured. Each array lists three corners for every triangle. */
export interface Paint {
  /**
   * Red, green and blue from 0 to 1, as displayed (sRGB). Textures and vertex colours multiply it.
   */
  readonly color: Vec3;
  readonly vertexColors?: Float32Array;
  readonly texture?: {
    readonly image: Texture;
    readonly uvs: Float32Array;
    /** Along u and v. Without it, the image repeats. */
    readonly wrap?: readonly [Wrap, Wrap];
  };
}

/** Triangles that share a material. */
export interface MeshPart extends Paint {
  readonly positions: Float32Array;
  /** Without them, the surface is shaded smoothly except across its creases. */
  readonly normals?: Float32Array;
}

/** What every file format is read into, in the file's own axes and units. */
export interface Mesh {
  readonly parts: readonly MeshPart[];
  /**
   * Set for a mesh so far from its file's origin that single precision would blur it. Positions are
   * then counted from this point.
   */
  readonly origin?: Vec3;
}

export const WHITE: Vec3 = [1, 1, 1];
export const UNPAINTED: Vec3 = [0.8, 0.8, 0.8];

export function countTriangles(mesh: Mesh): number {
  return mesh.parts.reduce((sum, part) => sum + part.positions.length / 9, 0);
}

export function isTextured(mesh: Mesh): boolean {
  return mesh.parts.some((part) => part.texture !== undefined);
}

/** Of the positions as they are stored. */
export function meshBounds(mesh: { parts: readonly { positions: ArrayLike<number> }[] }): Bounds {
  const boxes = mesh.parts.filter((part) => part.positions.length > 0);
  return boundsOf(
    boxes.map((part) => boundsOf(part.positions)).flatMap(({ min, max }) => [...min, ...max]),
  );
}

/** Scales a mesh by a factor along each of the axes that `rotation` turns it into. */
export function stretchMesh({ parts, origin }: Mesh, factors: Vec3, rotation: Quaternion): Mesh {
  const stretch = (vector: Vec3, power: number): Vec3 => {
    const turned = rotate(rotation, vector).map((value, axis) => value * factors[axis] ** power);
    return rotate(conjugate(rotation), vectorAt(turned, 0));
  };
  const stretchAll = (vectors: Float32Array, power: number): Float32Array => {
    const result = new Float32Array(vectors.length);
    for (let at = 0; at < vectors.length; at += 3)
      result.set(stretch(vectorAt(vectors, at), power), at);
    return result;
  };
  return {
    origin: origin && stretch(origin, 1),
    parts: parts.map((part) => ({
      ...part,
      positions: stretchAll(part.positions, 1),
      normals: part.normals && stretchAll(part.normals, -1),
    })),
  };
}
