import { clamp, range } from '../../../geometry/scalar.js';
import { vectorAt } from '../../../geometry/vector.js';
import { UNPAINTED, WHITE, type Mesh, type Paint } from '../../mesh.js';
import type { Texture } from '../../texture.js';
import { assembleMesh, type PrecisePart } from '../assemble-mesh.js';
import {
  checkCount,
  damaged,
  LIMITS,
  missingTexture,
  missingUvs,
  noFaces,
  type MeshFiles,
  type NamedBytes,
} from '../mesh-files.js';
import { triangulate } from '../polygon.js';
import { textureDecoder } from '../texture-decoder.js';
import { readColumns, type Column, type Columns } from './columns.js';
import { readHeader, type PlyHeader } from './header.js';

const WANTED =
  /^vertex\.(n?[xyz]|(texture_)?[stuv])$|^(vertex|face)\.((diffuse_)?(red|green|blue)|[rgb])$|^face\.(vertex_ind(ices|ex)|texcoord|texnumber)$/;
const COLOR_NAMES = ['red green blue', 'diffuse_red diffuse_green diffuse_blue', 'r g b'];
const UV_NAMES = ['s t', 'u v', 'texture_u texture_v', 'texture_s texture_t'];

/** For each corner of some triangles: its face, its place in that face, and its vertex. */
interface Corners {
  readonly faces: number[];
  readonly places: number[];
  readonly vertices: number[];
}

/**
 * Reads a text or binary PLY file. A texture wins over vertex colours, and those over face colours.
 * three's loader rounds colours to linear bytes, drops polygons and trusts the header's counts.
 */
export async function readPly(file: NamedBytes, files: MeshFiles): Promise<Mesh> {
  const header = readHeader(file);
  const countOf = (name: string): number =>
    header.elements.reduce((sum, each) => sum + (each.name === name ? each.count : 0), 0);
  if (countOf('face') === 0) throw noFaces(file.path);
  checkCount(file.path, countOf('face'), 'triangles');
  checkCount(file.path, countOf('vertex'), 'vertices');
  const columns = readColumns(file, header, WANTED);
  const xyz = columnsNamed(columns, 'vertex', ['x y z']);
  if (!xyz) throw damaged(file.path, 'its vertices have no x, y and z');
  const normals = columnsNamed(columns, 'vertex', ['nx ny nz']);
  const decode = textureDecoder(file.path, files);
  const parts: PrecisePart[] = [];
  for (const [number, corners] of cornersByTexture(file.path, columns, xyz)) {
    const image = openTexture(file, header, number, files);
    const uvs = image && uvsOf(columns, corners);
    if (image && !uvs) files.warn(missingUvs(file.path));
    parts.push({
      positions: gather(xyz, corners.vertices),
      normals: normals && new Float32Array(gather(normals, corners.vertices)),
      ...(image && uvs ? textured(await decode(image), uvs) : painted(columns, corners)),
    });
  }
  return assembleMesh(parts, file.path);
}

/** Opens the textures that the header names, without decoding any. */
export function openPlyCompanions(file: NamedBytes, files: MeshFiles): void {
  const header = readHeader(file);
  for (const number of header.textures.keys()) openTexture(file, header, number, files);
}

function openTexture(
  file: NamedBytes,
  { textures }: PlyHeader,
  number: number,
  files: MeshFiles,
): NamedBytes | undefined {
  if (!(number in textures)) return undefined;
  const image = files.open(textures[number].replaceAll('\\', '/'), file);
  if (!image) files.warn(missingTexture(file.path, textures[number]));
  return image;
}

/** The first of several spellings, each a list of names, that the element has in full. */
function columnsNamed(
  columns: Columns,
  element: string,
  spellings: string[],
): Column[] | undefined {
  return spellings
    .map((names) => names.split(' ').map((name) => columns.get(`${element}.${name}`)))
    .find((found) => found.every((column) => column !== undefined));
}

function gather(columns: readonly Column[], rows: readonly number[]): Float64Array {
  const size = columns.length;
  return new Float64Array(size * rows.length).map(
    (_, at) => columns[at % size].values[rows[Math.floor(at / size)]],
  );
}

function cornersByTexture(path: string, columns: Columns, xyz: Column[]): Map<number, Corners> {
  const polygons = columns.get('face.vertex_indices') ?? columns.get('face.vertex_index');
  if (!polygons) throw damaged(path, 'its faces have no vertex_indices');
  const known = xyz[0].values;
  const groups = new Map<number, Corners>();
  let triangles = 0;
  for (let face = 0; face + 1 < polygons.starts.length; face++) {
    const polygon = polygons.values.slice(polygons.starts[face], polygons.starts[face + 1]);
    const stray = polygon.find((vertex) => !(vertex in known));
    if (stray !== undefined) throw damaged(path, `a face uses vertex ${stray} of ${known.length}`);
    if (polygon.length > LIMITS.polygonCorners)
      throw damaged(path, `a face has more than ${LIMITS.polygonCorners} corners`);
    checkCount(path, (triangles += Math.max(polygon.length - 2, 0)), 'triangles');
    const texture = columns.get('face.texnumber')?.values[face] ?? 0;
    const group = groups.get(texture) ?? { faces: [], places: [], vertices: [] };
    groups.set(texture, group);
    for (const place of placesIn(polygon, xyz)) {
      group.faces.push(face);
      group.places.push(place);
      group.vertices.push(polygon[place]);
    }
  }
  return groups;
}

/** The corners of a polygon's triangles, counted within it. */
function placesIn(polygon: readonly number[], xyz: Column[]): number[] {
  if (polygon.length <= 3) return polygon.length === 3 ? range(3) : [];
  const points = gather(xyz, polygon);
  return triangulate(polygon.map((_, at) => vectorAt(points, 3 * at))).flat();
}

function uvsOf(columns: Columns, { faces, places, vertices }: Corners): Float32Array | undefined {
  const perFace = columns.get('face.texcoord');
  if (perFace) {
    return new Float32Array(2 * faces.length).map(
      (_, at) => perFace.values[perFace.starts[faces[at >> 1]] + 2 * places[at >> 1] + (at & 1)],
    );
  }
  const perVertex = columnsNamed(columns, 'vertex', UV_NAMES);
  return perVertex && new Float32Array(gather(perVertex, vertices));
}

const textured = (image: Texture, uvs: Float32Array): Paint => ({
  color: WHITE,
  texture: { image, uvs },
});

function painted(columns: Columns, { faces, vertices }: Corners): Paint {
  const ofVertices = columnsNamed(columns, 'vertex', COLOR_NAMES);
  const rgb = ofVertices ?? columnsNamed(columns, 'face', COLOR_NAMES);
  if (!rgb) return { color: UNPAINTED };
  const values = gather(rgb, ofVertices ? vertices : faces);
  // Floats count to 1, or sometimes to 255; so do integers, unless they use all of 16 bits.
  const most = values.reduce((a, b) => (b > a ? b : a), 0);
  const full = most > 255 ? 65_535 : most > 1.5 || !rgb[0].type.getter.includes('Float') ? 255 : 1;
  const vertexColors = new Float32Array(values.map((value) => clamp(value / full, 0, 1) || 0));
  return { color: WHITE, vertexColors };
}
