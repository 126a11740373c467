import { clamp } from '../../../geometry/scalar.js';
import {
  add,
  cross,
  distance,
  length,
  ORIGIN,
  scale,
  subtract,
  type Vec3,
} from '../../../geometry/vector.js';
import { between, distanceToSegment, leftOf, shareAlong } from '../ground-plan.js';
import { ON_TILE_BORDER, type Tile, type TilePolygon, type Triangle } from './tile.js';

/** Square metres. Smaller polygons are left out. */
const MIN_AREA = 1e-5;
/** Metres: what single precision may leave between things that touch. */
export const TOUCHING = 1e-4;

export const WALL = -1;

/** A stretch of a polygon's outline, which has the polygon on its left. */
export interface Edge {
  readonly from: Vec3;
  readonly to: Vec3;
  /** The polygon across it, or {@link WALL}. */
  readonly neighbor: number;
}

export interface Polygon {
  /** In order round it. One that cannot be walked on has no edges, triangles or area. */
  readonly edges: readonly Edge[];
  readonly triangles: readonly Triangle[];
  readonly area: number;
  /** Recast means every polygon to be convex, but an outline that crosses itself defeats it. */
  readonly convex: boolean;
}

/** Polygons that are connected to each other, and to no others. */
export interface Island {
  readonly polygons: readonly number[];
  /** Square metres. */
  readonly area: number;
  /** From the mean of its polygons' vertices to the farthest of them. */
  readonly radius: number;
}

export function triangleArea([a, b, c]: Triangle): number {
  return length(cross(subtract(b, a), subtract(c, a))) / 2;
}

/**
 * The polygons of all tiles, each with its neighbours.
 * @param across the polygons of other tiles that lie across an edge
 */
export function linkPolygons(
  tiles: readonly Tile[],
  across: (polygon: number, edge: number) => readonly number[],
): Polygon[] {
  const stored = tiles.flatMap(({ polygons }) => polygons);
  const areas = stored.map(({ walkable, triangles }) => {
    const area = triangles.reduce((sum, triangle) => sum + triangleArea(triangle), 0);
    return walkable && area >= MIN_AREA ? area : 0;
  });
  let first = 0;
  return tiles.flatMap(({ polygons }) => {
    const base = first;
    first += polygons.length;
    return polygons.map(({ vertices, neighbors, triangles }, index): Polygon => {
      const area = areas[base + index];
      if (area === 0) return { edges: [], triangles: [], area, convex: false };
      const edges = neighbors.flatMap((code, edge) => {
        const [from, to] = [vertices[edge], vertices[(edge + 1) % vertices.length]];
        if (code & ON_TILE_BORDER) {
          const others = across(base + index, edge).filter((other) => areas[other] > 0);
          return splitBorder(from, to, others, stored);
        }
        const open = code > 0 && areas[base + code - 1] > 0;
        return { from, to, neighbor: open ? base + code - 1 : WALL };
      });
      return { edges, triangles, area, convex: isConvex(vertices) };
    });
  });
}

/** An edge on a tile's border may meet several polygons, with walls between them. */
function splitBorder(
  from: Vec3,
  to: Vec3,
  others: readonly number[],
  stored: readonly TilePolygon[],
): Edge[] {
  const [lineStart, lineEnd] = [between(from, to, -1e4), between(from, to, 1e4)];
  const stretches = others.map((neighbor) => {
    const shares = stored[neighbor].vertices
      .filter((vertex) => distanceToSegment(lineStart, lineEnd, vertex) < 100 * TOUCHING)
      .map((vertex) => clamp(shareAlong(from, to, vertex), 0, 1));
    return { neighbor, start: Math.min(1, ...shares), end: Math.max(0, ...shares) };
  });
  const edges: Edge[] = [];
  let reached = 0;
  const extend = (share: number, neighbor: number): void => {
    if ((share - reached) * distance(from, to) < TOUCHING) return;
    edges.push({ from: between(from, to, reached), to: between(from, to, share), neighbor });
    reached = share;
  };
  for (const { neighbor, start, end } of stretches.sort((a, b) => a.start - b.start)) {
    extend(start, WALL);
    extend(end, neighbor);
  }
  extend(1, WALL);
  return edges;
}

function isConvex(vertices: readonly Vec3[]): boolean {
  return vertices.every((from, at) => {
    const to = vertices[(at + 1) % vertices.length];
    const sides = vertices.map((vertex) => leftOf(from, to, vertex));
    return Math.min(...sides) > -TOUCHING * distance(from, to) && Math.max(...sides) > MIN_AREA;
  });
}

/** The polygons that can be reached from one through the edges that `open` allows. */
export function flood(
  polygons: readonly Polygon[],
  first: number,
  open: (edge: Edge) => boolean,
): Set<number> {
  const reached = new Set([first]);
  for (const polygon of reached) {
    for (const edge of polygons[polygon].edges) {
      if (edge.neighbor !== WALL && open(edge)) reached.add(edge.neighbor);
    }
  }
  return reached;
}

/** In the order of their first polygons. */
export function findIslands(polygons: readonly Polygon[]): Island[] {
  const claimed = new Set<number>();
  const islands: Island[] = [];
  polygons.forEach(({ area }, first) => {
    if (area === 0 || claimed.has(first)) return;
    const members = [...flood(polygons, first, ({ neighbor }) => !claimed.has(neighbor))];
    for (const member of members) claimed.add(member);
    const vertices = members.flatMap((member) => polygons[member].edges.map(({ from }) => from));
    const middle = scale(vertices.reduce(add, ORIGIN), 1 / vertices.length);
    islands.push({
      polygons: members,
      area: members.reduce((sum, member) => sum + polygons[member].area, 0),
      radius: vertices.reduce((most, vertex) => Math.max(most, distance(vertex, middle)), 0),
    });
  });
  return islands;
}
