import { range } from '../../../geometry/scalar.js';
import type { Bounds, Vec3 } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import { ByteReader, requireSound } from './byte-reader.js';

const MAGIC = 0x444e4156;
const DETOUR_VERSION = 7;
const MAX_CORNERS = 6;
const WALKABLE = 1;
const DISABLED = 4;

/** Set in a neighbour's code when the edge is on the tile's border. */
export const ON_TILE_BORDER = 0x8000;

export type Triangle = readonly [Vec3, Vec3, Vec3];

export interface TilePolygon {
  /** Anticlockwise from above. */
  readonly vertices: readonly Vec3[];
  /** For the edge from each vertex to the next: 0 for a wall, or else a polygon's index + 1. */
  readonly neighbors: readonly number[];
  readonly walkable: boolean;
  /** They follow the ground more closely than the vertices do. */
  readonly triangles: readonly Triangle[];
}

export interface Tile {
  readonly bytes: Uint8Array;
  readonly bounds: Bounds;
  readonly polygons: readonly TilePolygon[];
}

type Outline = Omit<TilePolygon, 'triangles'>;

/** Reads one tile of Detour data. Detour trusts every index in it, so all are checked here. */
export function readTile(bytes: Uint8Array): Tile {
  const reader = new ByteReader(bytes);
  const [magic, version, x, y, , , ...counts] = reader.records(15, 4, () => reader.int32());
  requireSound(magic === MAGIC && version === DETOUR_VERSION, "a tile's signature");
  requireSound(Math.max(Math.abs(x), Math.abs(y)) < 2 ** 20, "a tile's place");
  const [polygonCount, vertexCount, linkCount, detailCount] = counts;
  const [detailVertexCount, triangleCount, nodeCount, connectionCount] = counts.slice(4);
  if (connectionCount !== 0) {
    throw new InputError('The navmesh has off-mesh connections. Build it without them.');
  }
  reader.take(12);
  const bounds = { min: reader.point(), max: reader.point() };
  requireSound(reader.float32() > 0 && polygonCount > 0, "a tile's header");
  const vertices = reader.records(vertexCount, 12, () => reader.point());
  const outlines = reader.records(polygonCount, 32, () => readOutline(reader, vertices));
  checkNeighbors(outlines, linkCount);
  reader.take(12 * linkCount);
  requireSound(detailCount === polygonCount, "a tile's header");
  const polygons = readDetail(reader, outlines, detailVertexCount, triangleCount);
  reader.records(nodeCount, 16, (node) => {
    reader.take(12);
    const target = reader.int32();
    requireSound(target < polygonCount && node - target <= nodeCount, 'its search tree');
  });
  return { bytes, bounds, polygons };
}

function readOutline(reader: ByteReader, vertices: readonly Vec3[]): Outline {
  reader.int32();
  const indices = range(MAX_CORNERS).map(() => reader.uint16());
  const neighbors = range(MAX_CORNERS).map(() => reader.uint16());
  const [flags, count, type] = [reader.uint16(), reader.uint8(), reader.uint8() >> 6];
  const used = indices.slice(0, count);
  requireSound(count >= 3 && count <= MAX_CORNERS && type === 0, 'its polygons');
  requireSound(Math.max(...used) < vertices.length, 'its polygons');
  return {
    vertices: used.map((index) => vertices[index]),
    neighbors: neighbors.slice(0, count),
    walkable: (flags & (WALKABLE | DISABLED)) === WALKABLE,
  };
}

/** A neighbour has the same edge, the other way round, and leads back. */
function checkNeighbors(outlines: readonly Outline[], linkCount: number): void {
  let links = 0;
  outlines.forEach(({ vertices, neighbors }, index) => {
    neighbors.forEach((code, edge) => {
      if (code === 0 || code & ON_TILE_BORDER) return;
      const other = outlines.at(code - 1);
      const leadsBack = other?.neighbors.some(
        (back, at) =>
          back === index + 1 &&
          other.vertices[at] === vertices[(edge + 1) % vertices.length] &&
          other.vertices[(at + 1) % other.vertices.length] === vertices[edge],
      );
      requireSound(leadsBack === true, 'the links between its polygons');
      links++;
    });
  });
  requireSound(linkCount >= Math.max(1, links), 'the links between its polygons');
}

function readDetail(
  reader: ByteReader,
  outlines: readonly Outline[],
  vertexCount: number,
  triangleCount: number,
): TilePolygon[] {
  const spans = reader.records(outlines.length, 12, () => [
    ...[reader.int32() >>> 0, reader.int32() >>> 0],
    ...[reader.uint8(), reader.uint8()],
  ]);
  const vertices = reader.records(vertexCount, 12, () => reader.point());
  const triangles = reader.records(triangleCount, 4, () => [...reader.take(3)]);
  const claimed = spans.reduce((sum, span) => sum + span[3], 0);
  requireSound(claimed <= triangleCount, 'its heights');
  return outlines.map((outline, index) => {
    const [firstVertex, first, ownVertices, count] = spans[index];
    const points = [...outline.vertices, ...vertices.slice(firstVertex, firstVertex + ownVertices)];
    const own = triangles.slice(first, first + count);
    const inRange = own.every((corners) => Math.max(...corners) < points.length);
    requireSound(count > 0 && own.length === count && inRange, 'its heights');
    return { ...outline, triangles: own.map(([a, b, c]) => [points[a], points[b], points[c]]) };
  });
}
