import { clamp } from '../../geometry/scalar.js';
import { boundsOf, vectorAt, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { UNPAINTED } from '../mesh.js';
import { farOrigin } from './assemble-mesh.js';
import { LIMITS, SIMPLIFY } from './mesh-files.js';
import { triangulate } from './polygon.js';
import { forEachStatement, parseNumber, quote, StatementError, wordsOf } from './statements.js';

/** Triangles with the same material and the same kinds of vertex data, corner by corner. */
export interface FaceGroup {
  readonly material: string | undefined;
  readonly positions: Float32Array;
  readonly uvs?: Float32Array;
  readonly normals?: Float32Array;
  /** From 0 to 1. */
  readonly colors?: Float32Array;
}

interface ObjGeometry {
  readonly groups: readonly FaceGroup[];
  /** Where the positions are counted from, if not from zero. */
  readonly origin?: Vec3;
}

type Kind = 'v' | 'vt' | 'vn';
type Counts = Record<Kind, number>;

const NAMES: Record<Kind, string> = { v: 'vertex', vt: 'texture coordinate', vn: 'normal' };
const CORNER = /^([-+]?\d+)(?:\/([-+]?\d+)?(?:\/([-+]?\d+)?)?)?$/;

/**
 * three's loader checks nothing: it reads a bad number or index as NaN, fills in concave polygons,
 * and lets one `l` turn a mesh into lines. Checking a file is most of the work of reading it.
 */
export function readObjGeometry(text: string, path: string): ObjGeometry {
  const reader = new GeometryReader(countVertices(text, path));
  forEachStatement(text, path, (keyword, rest) => reader.read(keyword, rest));
  const geometry = reader.finish();
  if (geometry.groups.length > 0) return geometry;
  throw new InputError(
    `${path} has no faces. Export the object as a Wavefront OBJ mesh of polygons.`,
  );
}

/** A first pass, which refuses an oversized file before anything is stored. */
function countVertices(text: string, path: string): Counts {
  const counts = { v: 0, vt: 0, vn: 0 };
  let faces = 0;
  forEachStatement(text, path, (keyword) => {
    if (keyword === 'f') checkTriangles(++faces);
    if (keyword !== 'v' && keyword !== 'vt' && keyword !== 'vn') return;
    if (++counts[keyword] > LIMITS.vertices) {
      throw new StatementError(`more than ${LIMITS.vertices} vertices. ${SIMPLIFY}`);
    }
  });
  return counts;
}

function checkTriangles(count: number): void {
  if (count > LIMITS.triangles)
    throw new StatementError(`more than ${LIMITS.triangles} triangles. ${SIMPLIFY}`);
}

/** The indices of its vertex, texture coordinate and normal: from 1, with 0 for none. */
type Corner = readonly [number, number, number];

interface Faces {
  readonly material: string | undefined;
  readonly hasUvs: boolean;
  readonly hasNormals: boolean;
  readonly polygons: Corner[][];
}

class GeometryReader {
  private readonly totals: Counts;
  private readonly seen: Counts = { v: 0, vt: 0, vn: 0 };
  private readonly positions: Float64Array;
  private readonly uvs: Float64Array;
  private readonly normals: Float64Array;
  /** By vertex, for those that have one. */
  private readonly colors: (number[] | undefined)[] = [];
  private readonly groups: Map<string, Faces> = new Map();
  private material: string | undefined;
  private triangles: number = 0;

  constructor(totals: Counts) {
    this.totals = totals;
    this.positions = new Float64Array(3 * totals.v);
    this.uvs = new Float64Array(2 * totals.vt);
    this.normals = new Float64Array(3 * totals.vn);
  }

  read(keyword: string, rest: string): void {
    if (keyword === 'f') this.readFace(wordsOf(rest, LIMITS.polygonCorners + 1));
    else if (keyword === 'v') this.readPosition(wordsOf(rest, 8));
    else if (keyword === 'vt') this.readUv(wordsOf(rest, 2));
    else if (keyword === 'vn') this.readNormal(wordsOf(rest, 3));
    else if (keyword === 'usemtl') this.material = rest;
  }

  finish(): ObjGeometry {
    const origin = farOrigin(boundsOf(this.positions));
    const positions = origin
      ? this.positions.map((value, at) => value - origin[at % 3])
      : this.positions;
    const colors = this.vertexColors();
    const groups = [...this.groups.values()].map(({ material, hasUvs, hasNormals, polygons }) => {
      const corners = polygons.flatMap((polygon) => this.cut(polygon));
      return {
        material,
        positions: gather(positions, 3, corners, 0),
        uvs: hasUvs ? gather(this.uvs, 2, corners, 1) : undefined,
        normals: hasNormals ? gather(this.normals, 3, corners, 2) : undefined,
        colors: colors && gather(colors, 3, corners, 0),
      };
    });
    return { groups: groups.filter((group) => group.positions.length > 0), origin };
  }

  private readPosition(words: string[]): void {
    if (words.length < 3)
      throw new StatementError('a vertex needs three numbers. Is the file cut short?');
    const numbers = words.map(parseNumber);
    for (let axis = 0; axis < 3; axis++) this.positions[3 * this.seen.v + axis] = numbers[axis];
    if (numbers.length >= 6) this.colors[this.seen.v] = numbers.slice(3, 6);
    this.seen.v++;
  }

  private readUv(words: string[]): void {
    if (words.length === 0)
      throw new StatementError('a texture coordinate needs numbers. Is the file cut short?');
    this.uvs.set(words.map(parseNumber), 2 * this.seen.vt++);
  }

  private readNormal(words: string[]): void {
    if (words.length < 3)
      throw new StatementError('a normal needs three numbers. Is the file cut short?');
    // Exporters write NaN for the normal of a face without area. Zero is shaded as flat.
    const numbers = words.map((word) => (/^-?nan/i.test(word) ? 0 : parseNumber(word)));
    this.normals.set(numbers, 3 * this.seen.vn++);
  }

  private readFace(words: string[]): void {
    if (words.length < 3)
      throw new StatementError('a face needs three corners. Is the file cut short?');
    if (words.length > LIMITS.polygonCorners) {
      throw new StatementError(
        `a face has more than ${LIMITS.polygonCorners} corners. Export triangles.`,
      );
    }
    checkTriangles((this.triangles += words.length - 2));
    const corners = words.map((word) => this.readCorner(word));
    const hasUvs = corners.every((corner) => corner[1] > 0);
    const hasNormals = corners.every((corner) => corner[2] > 0);
    this.groupFor(hasUvs, hasNormals).polygons.push(corners);
  }

  /** Some exporters index data that they then leave out altogether. */
  private readCorner(word: string): Corner {
    const match = CORNER.exec(word);
    if (!match)
      throw new StatementError(
        `${quote(word)} is not a corner of a face. Expected v, v/vt, v//vn or v/vt/vn.`,
      );
    return [
      this.resolve('v', match[1]),
      match[2] && this.totals.vt > 0 ? this.resolve('vt', match[2]) : 0,
      match[3] && this.totals.vn > 0 ? this.resolve('vn', match[3]) : 0,
    ];
  }

  private resolve(kind: Kind, word: string): number {
    const written = Number(word);
    const index = written < 0 ? this.seen[kind] + 1 + written : written;
    if (index >= 1 && index <= this.totals[kind]) return index;
    throw new StatementError(
      `a face uses ${NAMES[kind]} ${written}, but the file has ${this.totals[kind]}, counted from 1. Export the mesh again.`,
    );
  }

  private groupFor(hasUvs: boolean, hasNormals: boolean): Faces {
    const { material, groups } = this;
    const key = `${+hasUvs}${+hasNormals}${material ?? ''}`;
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { material, hasUvs, hasNormals, polygons: [] }));
    if (groups.size > LIMITS.materials) {
      throw new StatementError(
        `more than ${LIMITS.materials} materials. Bake them into a texture.`,
      );
    }
    return group;
  }

  private cut(polygon: Corner[]): Corner[] {
    if (polygon.length === 3) return polygon;
    const points = polygon.map(([vertex]) => vectorAt(this.positions, 3 * (vertex - 1)));
    return triangulate(points).flatMap((triple) => triple.map((corner) => polygon[corner]));
  }

  /** Either every vertex has a colour, from 0 to 1, or none has. Files also count to 255. */
  private vertexColors(): Float64Array | undefined {
    const { colors, positions } = this;
    if (colors.length === 0) return undefined;
    const full = colors.some((color) => color?.some((channel) => channel > 1.5)) ? 255 : 1;
    return positions.map((_, at) => {
      const color = colors[Math.floor(at / 3)];
      return color ? clamp(color[at % 3] / full, 0, 1) : UNPAINTED[at % 3];
    });
  }
}

/** The `width` values that each corner's index number `kind` names. */
function gather(
  values: Float64Array,
  width: number,
  corners: readonly Corner[],
  kind: number,
): Float32Array {
  const gathered = new Float32Array(width * corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const from = width * (corners[corner][kind] - 1);
    for (let k = 0; k < width; k++) gathered[width * corner + k] = values[from + k];
  }
  return gathered;
}
