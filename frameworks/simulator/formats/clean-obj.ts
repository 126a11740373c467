import { clamp } from '../../geometry/scalar.js';
import { boundsOf, subtract, vectorAt, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { UNPAINTED } from '../mesh.js';
import { farOrigin } from './assemble-mesh.js';
import { LIMITS, SIMPLIFY } from './mesh-files.js';
import { triangulate } from './polygon.js';
import { forEachStatement, parseNumber, quote, StatementError, wordsOf } from './statements.js';

/** Faces with the same material and the same kinds of vertex data. */
export interface FaceGroup {
  readonly material: string | undefined;
  readonly hasUvs: boolean;
  readonly hasNormals: boolean;
}

export interface CleanObj {
  /** Vertices, then one object of triangles for each group, and nothing else. */
  readonly text: string;
  readonly groups: readonly FaceGroup[];
  /** Where the vertices are counted from, if not from zero. */
  readonly origin?: Vec3;
}

type Kind = 'v' | 'vt' | 'vn';
type Counts = Record<Kind, number>;

const NAMES: Record<Kind, string> = { v: 'vertex', vt: 'texture coordinate', vn: 'normal' };
const CORNER = /^([-+]?\d+)(?:\/([-+]?\d+)?(?:\/([-+]?\d+)?)?)?$/;

/**
 * Checks an OBJ file and rewrites it in the plainest form. three's loader checks nothing: it reads
 * a bad number or index as NaN, fills in concave polygons, and lets one `l` turn a mesh into lines.
 */
export function cleanObj(text: string, path: string): CleanObj {
  const cleaner = new Cleaner(countVertices(text, path));
  forEachStatement(text, path, (keyword, rest) => cleaner.read(keyword, rest));
  const clean = cleaner.finish();
  if (clean.groups.length > 0) return clean;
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

interface Faces extends FaceGroup {
  /** Each polygon's corners, as "v/vt/vn" with positive indices. */
  readonly polygons: string[];
}

class Cleaner {
  private readonly totals: Counts;
  private readonly seen: Counts = { v: 0, vt: 0, vn: 0 };
  private readonly lines: Record<Kind, string[]> = { v: [], vt: [], vn: [] };
  private readonly positions: Float64Array;
  /** By vertex, for those that have one. */
  private readonly colors: (number[] | undefined)[] = [];
  private readonly groups: Map<string, Faces> = new Map();
  private material: string | undefined;
  private triangles: number = 0;

  constructor(totals: Counts) {
    this.totals = totals;
    this.positions = new Float64Array(3 * totals.v);
  }

  read(keyword: string, rest: string): void {
    if (keyword === 'f') this.readFace(wordsOf(rest, LIMITS.polygonCorners + 1));
    else if (keyword === 'v') this.readPosition(wordsOf(rest, 8));
    else if (keyword === 'vt') this.readUv(wordsOf(rest, 2));
    else if (keyword === 'vn') this.readNormal(wordsOf(rest, 3));
    else if (keyword === 'usemtl') this.material = rest;
  }

  finish(): CleanObj {
    const groups = [...this.groups.values()]
      .map(({ polygons, ...group }) => ({
        group,
        faces: polygons.flatMap((each) => this.cut(each)),
      }))
      .filter(({ faces }) => faces.length > 0);
    const origin = farOrigin(boundsOf(this.positions));
    const sections = [this.positionLines(origin), this.lines.vt, this.lines.vn].map((lines) =>
      lines.join('\n'),
    );
    for (const { faces } of groups) sections.push(`o part\nf ${faces.join('\nf ')}`);
    return { text: sections.join('\n'), groups: groups.map(({ group }) => group), origin };
  }

  private readPosition(words: string[]): void {
    if (words.length < 3)
      throw new StatementError('a vertex needs three numbers. Is the file cut short?');
    const numbers = words.map(parseNumber);
    for (let axis = 0; axis < 3; axis++) this.positions[3 * this.seen.v + axis] = numbers[axis];
    if (numbers.length >= 6) this.colors[this.seen.v] = numbers.slice(3, 6);
    this.keep('v', `v ${words[0]} ${words[1]} ${words[2]}`);
  }

  private readUv(words: string[]): void {
    if (words.length === 0)
      throw new StatementError('a texture coordinate needs numbers. Is the file cut short?');
    words.forEach(parseNumber);
    this.keep('vt', `vt ${words[0]} ${words.at(1) ?? 0}`);
  }

  private readNormal(words: string[]): void {
    if (words.length < 3)
      throw new StatementError('a normal needs three numbers. Is the file cut short?');
    // Exporters write NaN for the normal of a face without area. Zero is shaded as flat.
    const known = words.map((word) => (/^-?nan/i.test(word) ? '0' : word));
    known.forEach(parseNumber);
    this.keep('vn', `vn ${known[0]} ${known[1]} ${known[2]}`);
  }

  private keep(kind: Kind, line: string): void {
    this.lines[kind].push(line);
    this.seen[kind]++;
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
    const polygon = corners.map(
      (corner) => `${corner[0]}/${hasUvs ? corner[1] : ''}/${hasNormals ? corner[2] : ''}`,
    );
    this.groupFor(hasUvs, hasNormals).polygons.push(polygon.join(' '));
  }

  /**
   * Indices from 1, with 0 for none. Some exporters index data that they then leave out altogether.
   */
  private readCorner(word: string): number[] {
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

  private cut(polygon: string): string[] {
    const corners = polygon.split(' ');
    if (corners.length === 3) return [polygon];
    const points = corners.map((corner) => vectorAt(this.positions, 3 * (parseInt(corner) - 1)));
    return triangulate(points).map((triple) => triple.map((corner) => corners[corner]).join(' '));
  }

  /** Either every vertex has a colour, from 0 to 1, or none has. Files also count to 255. */
  private positionLines(origin: Vec3 | undefined): string[] {
    const lines = origin
      ? this.lines.v.map(
          (_, at) => `v ${subtract(vectorAt(this.positions, 3 * at), origin).join(' ')}`,
        )
      : this.lines.v;
    if (this.colors.length === 0) return lines;
    const full = this.colors.some((color) => color?.some((channel) => channel > 1.5)) ? 255 : 1;
    return lines.map((line, vertex) => {
      const color = this.colors[vertex]?.map((channel) => clamp(channel / full, 0, 1)) ?? UNPAINTED;
      return `${line} ${color.join(' ')}`;
    });
  }
}
