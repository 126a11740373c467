import { rotate, type Quaternion } from '../geometry/rotation.js';
import {
  along,
  angleBetween,
  cross,
  dot,
  negate,
  normalize,
  ORIGIN,
  subtract,
  times,
  vectorAt,
  type Vec3,
} from '../geometry/vector.js';
import type { Mesh, MeshPart, Paint } from './mesh.js';
import type { Surface } from './surface/surface.js';
import { areaVector, cornersOf } from './surface/triangles.js';
import { sampleTexture, wrapCoordinate } from './texture.js';

/** A computed vertex normal more than 30° from its face's lies on a crease, which stays sharp. */
const CREASE_COSINE = Math.cos(Math.PI / 6);

export interface SurfaceLook {
  /** Unlit red, green and blue, from 0 to 255. */
  readonly color: Vec3;
  /** The smooth unit normal on the side that is seen, in the object's frame. */
  readonly normal: Vec3;
}

/** The colours and smooth normals of a surface. */
export class Appearance {
  private readonly surface: Surface;
  private readonly fileToObject: Quaternion;
  private readonly parts: readonly Omit<MeshPart, 'positions'>[];
  /** By the mesh's own triangle numbers. */
  private readonly partOfTriangle: Int32Array;
  private readonly firstTriangles: number[] = [0];
  private vertexNormals: Float32Array | undefined;

  constructor(mesh: Mesh, surface: Surface, fileToObject: Quaternion) {
    this.surface = surface;
    this.fileToObject = fileToObject;
    this.parts = mesh.parts.map(({ normals, color, vertexColors, texture }) => ({
      normals,
      color,
      vertexColors,
      texture,
    }));
    const firsts = this.firstTriangles;
    mesh.parts.forEach(({ positions }, part) => firsts.push(firsts[part] + positions.length / 9));
    this.partOfTriangle = new Int32Array(firsts[mesh.parts.length]);
    mesh.parts.forEach((_, part) => this.partOfTriangle.fill(part, firsts[part], firsts[part + 1]));
  }

  /** How a point of a triangle looks from `eye`. Both are in the object's frame. */
  at(triangle: number, point: Vec3, eye: Vec3): SurfaceLook {
    const abc = cornersOf(this.surface, triangle);
    const ab = subtract(abc[1], abc[0]);
    const ac = subtract(abc[2], abc[0]);
    const offset = subtract(point, abc[0]);
    const face = cross(ab, ac);
    const u = dot(cross(offset, ac), face) / dot(face, face);
    const v = dot(cross(ab, offset), face) / dot(face, face);
    const source = this.surface.sources[triangle];
    const partNumber = this.partOfTriangle[source];
    const part = this.parts[partNumber];
    const inPart = source - this.firstTriangles[partNumber];
    const smooth = part.normals
      ? rotate(this.fileToObject, blendCorners(part.normals, inPart, u, v))
      : this.computedNormal(triangle, normalize(face), u, v);
    const agreement = dot(smooth, face);
    const normal = normalize(agreement > 0 ? smooth : agreement < 0 ? negate(smooth) : face);
    return {
      color: colorAt(part, inPart, u, v),
      normal: dot(face, subtract(eye, point)) < 0 ? negate(normal) : normal,
    };
  }

  private computedNormal(triangle: number, face: Vec3, u: number, v: number): Vec3 {
    const normals = (this.vertexNormals ??= angleWeightedNormals(this.surface));
    return [1 - u - v, u, v].reduce((sum: Vec3, weight, corner): Vec3 => {
      const normal = normalize(vectorAt(normals, 3 * this.surface.corners[3 * triangle + corner]));
      return along(sum, dot(normal, face) > CREASE_COSINE ? normal : face, weight);
    }, ORIGIN);
  }
}

function colorAt(part: Paint, triangle: number, u: number, v: number): Vec3 {
  const { color, texture, vertexColors } = part;
  const tint = vertexColors ? times(color, blendCorners(vertexColors, triangle, u, v)) : color;
  if (!texture) return times(tint, [255, 255, 255]);
  const { image, uvs, wrap } = texture;
  const across = wrapCoordinate(blend(uvs, 6 * triangle, 2, u, v), image.width, wrap?.[0]);
  const up = wrapCoordinate(blend(uvs, 6 * triangle + 1, 2, u, v), image.height, wrap?.[1]);
  return times(tint, sampleTexture(image, across, up));
}

/** `u` and `v` weigh the second and third corners, whose values lie `stride` apart. */
function blend(values: Float32Array, at: number, stride: number, u: number, v: number): number {
  return (1 - u - v) * values[at] + u * values[at + stride] + v * values[at + 2 * stride];
}

function blendCorners(vectors: Float32Array, triangle: number, u: number, v: number): Vec3 {
  const at = 9 * triangle;
  return [
    blend(vectors, at, 3, u, v),
    blend(vectors, at + 1, 3, u, v),
    blend(vectors, at + 2, 3, u, v),
  ];
}

function angleWeightedNormals(surface: Surface): Float32Array {
  const normals = new Float32Array(surface.vertices.length);
  for (let triangle = 0; triangle < surface.sources.length; triangle++) {
    const face = normalize(areaVector(surface, triangle));
    cornersOf(surface, triangle).forEach((corner, k, abc) => {
      const angle = angleBetween(
        subtract(abc[(k + 1) % 3], corner),
        subtract(abc[(k + 2) % 3], corner),
      );
      const at = 3 * surface.corners[3 * triangle + k];
      for (let axis = 0; axis < 3; axis++) normals[at + axis] += angle * face[axis];
    });
  }
  return normals;
}
