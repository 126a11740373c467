import type { Pose } from '../geometry/pose.js';
import { rotate, toMatrix } from '../geometry/rotation.js';
import {
  add,
  along,
  boundsOf,
  centerOf,
  longestSide,
  normalize,
  ORIGIN,
  scale,
  vectorAt,
  type Bounds,
  type Vec3,
} from '../geometry/vector.js';
import { Appearance } from './appearance.js';
import {
  countTriangles,
  isTextured,
  meshBounds,
  metresPerUnit,
  fileToUpright,
  type Mesh,
  type MeshFrame,
} from './mesh.js';
import { ClosestPointSearch } from './surface/closest-point.js';
import { firstHit } from './surface/ray-cast.js';
import { buildSurface, sampleEvenly, type Surface } from './surface/surface.js';
import { areaVector } from './surface/triangles.js';

export interface SurfacePoint {
  readonly point: Vec3;
  /** The face's unit normal: outward on a closed shell, and by its winding on an open one. */
  readonly normal: Vec3;
  /** In {@link ObjectAsset.surface}. */
  readonly triangle: number;
}

export interface SurfaceHit extends SurfacePoint {
  /** Metres from the query's point. */
  readonly distance: number;
}

/**
 * A mesh prepared for rendering and queries, which any number of scenes can share. Everything is
 * in the object's frame: metres, +Y up, with the centre of the bounding box at the origin.
 */
export class ObjectAsset {
  readonly bounds: Bounds;
  /** In the file's own axes and units. */
  readonly fileBounds: Bounds;
  /** `p_object = rotation · (scale · p_file) + position` */
  readonly meshToObject: Pose & { readonly scale: number };
  readonly triangleCount: number;
  readonly textured: boolean;
  readonly surface: Surface;
  readonly appearance: Appearance;
  private readonly search: ClosestPointSearch;

  constructor(mesh: Mesh, frame: MeshFrame = { units: 'm', up: 'y' }) {
    const metres = metresPerUnit(frame);
    const rotation = fileToUpright(frame);
    const stored = meshBounds(mesh);
    const origin = mesh.origin ?? ORIGIN;
    this.fileBounds = { min: add(stored.min, origin), max: add(stored.max, origin) };
    this.meshToObject = {
      rotation,
      scale: metres,
      position: rotate(rotation, scale(centerOf(this.fileBounds), -metres)),
    };
    // Rounding makes quarter turns exact.
    const matrix = toMatrix(rotation).map((entry) => Number(entry.toFixed(12)) * metres);
    const positions = transformCorners(mesh, centerOf(stored), matrix);
    this.bounds = boundsOf(positions);
    this.triangleCount = countTriangles(mesh);
    this.textured = isTextured(mesh);
    this.surface = buildSurface(positions, longestSide(this.bounds));
    this.appearance = new Appearance(mesh, this.surface, rotation);
    this.search = new ClosestPointSearch(this.surface);
  }

  /** The first surface that the ray meets, from either side. */
  castRay(origin: Vec3, direction: Vec3): SurfaceHit | undefined {
    const unit = normalize(direction);
    const hit = firstHit(this.surface, origin, unit);
    return (
      hit && {
        ...hit,
        point: along(origin, unit, hit.distance),
        normal: this.normalOf(hit.triangle),
      }
    );
  }

  closestPoint([x, y, z]: Vec3): SurfaceHit {
    this.search.find(x, y, z);
    const { point, triangle, squaredDistance } = this.search;
    const distance = Math.sqrt(squaredDistance);
    return { point: vectorAt(point, 0), normal: this.normalOf(triangle), triangle, distance };
  }

  /** Points spread evenly by area: always the same ones. */
  sampleSurface(count: number): SurfacePoint[] {
    const samples = sampleEvenly(this.surface, count);
    return samples.map((sample) => ({ ...sample, normal: this.normalOf(sample.triangle) }));
  }

  private normalOf(triangle: number): Vec3 {
    return normalize(
      scale(areaVector(this.surface, triangle), this.surface.outward[triangle] || 1),
    );
  }
}

/** `matrix · (p − center)` for the corners of all parts, in one array. */
function transformCorners(mesh: Mesh, center: Vec3, matrix: readonly number[]): Float32Array {
  const result = new Float32Array(9 * countTriangles(mesh));
  let filled = 0;
  for (const { positions } of mesh.parts) {
    for (let at = 0; at < positions.length; at += 3) {
      const x = positions[at] - center[0];
      const y = positions[at + 1] - center[1];
      const z = positions[at + 2] - center[2];
      for (let row = 0; row < 9; row += 3) {
        result[filled++] = matrix[row] * x + matrix[row + 1] * y + matrix[row + 2] * z;
      }
    }
  }
  return result;
}
