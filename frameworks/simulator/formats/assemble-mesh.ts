import { centerOf, length, longestSide, type Bounds, type Vec3 } from '../../geometry/vector.js';
import { meshBounds, type Mesh, type MeshPart } from '../mesh.js';
import { damaged, noFaces } from './mesh-files.js';

/** Keeps single precision finite. */
const LARGEST_NUMBER = 1e30;
/** In a mesh's own lengths. There, single precision still resolves a ten-thousandth of it. */
const FAR_AWAY = 1000;

/** A part as it is read, before its positions are rounded to single precision. */
export interface PrecisePart extends Omit<MeshPart, 'positions'> {
  readonly positions: Float64Array;
}

/** Checks what a reader found. Normals and texture coordinates that are not numbers become zero. */
export function assembleMesh(found: readonly PrecisePart[], path: string): Mesh {
  const parts = found.filter(({ positions }) => positions.length > 0);
  if (parts.length === 0) throw noFaces(path);
  const isUsable = (value: number): boolean => Math.abs(value) < LARGEST_NUMBER;
  for (const { positions, normals, texture } of parts) {
    if (!positions.every(isUsable)) throw damaged(path, 'a vertex has no finite position');
    for (const values of [normals, texture?.uvs])
      values?.forEach((value, at) => isUsable(value) || (values[at] = 0));
  }
  const origin = farOrigin(meshBounds({ parts }));
  const rounded = parts.map(({ positions, ...part }) => ({
    ...part,
    positions: new Float32Array(origin ? positions.map((x, at) => x - origin[at % 3]) : positions),
  }));
  return { parts: rounded, origin };
}

/** The {@link Mesh.origin} of a mesh with these bounds, if it needs one. */
export function farOrigin(bounds: Bounds): Vec3 | undefined {
  const center = centerOf(bounds);
  return length(center) > FAR_AWAY * longestSide(bounds) ? center : undefined;
}
