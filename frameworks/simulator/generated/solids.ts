import { LatheGeometry, TorusGeometry, Vector2, type BufferGeometry } from 'three';
import type { Vec3 } from '../../geometry/vector.js';
import type { Texture } from '../texture.js';

/** The colour, in bytes, at a place in a texture: `u` runs across it and `v` up it, from 0 to 1. */
export type Paint = (u: number, v: number) => Vec3;

/** A profile's corners, in millimetres from the axis and above the base. */
export type Profile = readonly (readonly [radius: number, height: number])[];

/** Facets around anything round. */
export const SEGMENTS = 96;

// prettier-ignore
export const CUP_PROFILE: Profile =
  [[0, 0], [35, 0], [38, 1], [40, 4], [40, 88], [39, 90], [36, 90], [35, 88], [35, 9], [32, 6], [0, 6]];

/** A solid of revolution about +Y, in metres. */
export function lathe(profile: Profile): BufferGeometry {
  const points = profile.flatMap(([radius, height], at) => {
    const corner = new Vector2(radius, height).multiplyScalar(0.001);
    if (at === 0) return [corner];
    // Short steps keep triangles compact, and normals from bending along a straight wall.
    const previous = new Vector2(...profile[at - 1]).multiplyScalar(0.001);
    const steps = Math.ceil(previous.distanceTo(corner) / 0.008);
    return Array.from({ length: steps }, (_, step) =>
      previous.clone().lerp(corner, (step + 1) / steps),
    );
  });
  return new LatheGeometry(points, SEGMENTS);
}

/** Half a ring of `radius` metres towards +X, with its ends capped inside the cup's wall. */
export function handle(radius: number): BufferGeometry {
  const ring = new TorusGeometry(radius, 0.006, 24, 32, Math.PI)
    .rotateZ(-Math.PI / 2)
    .translate(0.0375, 0.046, 0);
  const indices = Array.from(ring.getIndex()?.array ?? []);
  // The ring's vertices form 25 rows around the tube, of 33 along it.
  for (let row = 1; row < 23; row++) {
    const [here, next] = [33 * row, 33 * (row + 1)];
    indices.push(0, here, next, 32, next + 32, here + 32);
  }
  return ring.setIndex(indices);
}

/** Three corners for every triangle, as a mesh part lists them. */
export function cornerArrays(
  geometry: BufferGeometry,
): Record<'positions' | 'normals' | 'uvs', Float32Array> {
  const corners = geometry.toNonIndexed();
  const array = (name: string): Float32Array => corners.getAttribute(name).array as Float32Array;
  return { positions: array('position'), normals: array('normal'), uvs: array('uv') };
}

/** A square of `size` texels a side. */
export function paintTexture(size: number, paint: Paint): Texture {
  const rgb = new Uint8Array(3 * size ** 2);
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const color = paint((column + 0.5) / size, 1 - (row + 0.5) / size);
      for (let channel = 0; channel < 3; channel++) rgb[at++] = color[channel];
    }
  }
  return { width: size, height: size, rgb };
}
