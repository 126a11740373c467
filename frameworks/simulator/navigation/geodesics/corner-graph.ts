import { distance, type Vec3 } from '../../../geometry/vector.js';
import { leftOf, planDistance } from '../ground-plan.js';
import type { Spot } from '../navmesh/detour.js';
import { TOUCHING, WALL, type Polygon } from '../navmesh/polygons.js';
import { marksInSight, polygonsAt, type Mark } from './sight-lines.js';

/** Radians. A wall that is this near to straight may still hide what lies along it. */
const STRAIGHT = Math.PI - 1e-3;

interface SightLine {
  readonly to: number;
  readonly length: number;
}

/** A shortest path bends only at the corners of walls. These are they, and which see each other. */
export class CornerGraph {
  readonly polygons: readonly Polygon[];
  readonly corners: Spot[] = [];
  /** By polygon. */
  readonly marks: readonly Mark[][];
  private readonly sightLines: Map<number, readonly SightLine[]> = new Map();

  constructor(polygons: readonly Polygon[]) {
    this.polygons = polygons;
    this.marks = polygons.map(() => []);
    polygons.forEach(({ edges }, polygon) => {
      for (const { from: point } of edges) {
        if (this.marks[polygon].some((mark) => coincide(mark.point, point))) continue;
        const fan = [...polygonsAt(polygons, { point, polygon })];
        if (
          !isCorner(
            point,
            fan.map((member) => polygons[member]),
          )
        )
          continue;
        for (const member of fan) this.marks[member].push({ id: this.corners.length, point });
        this.corners.push({ point, polygon });
      }
    });
  }

  /** Found when first asked for, since a short path in a large mesh needs few. */
  sightLinesFrom(corner: number): readonly SightLine[] {
    let lines = this.sightLines.get(corner);
    if (!lines) {
      const spot = this.corners[corner];
      const seen = new Set(
        marksInSight(this.polygons, spot, (polygon) => this.marks[polygon]).map(({ id }) => id),
      );
      lines = [...seen].map((to) => ({ to, length: distance(spot.point, this.corners[to].point) }));
      this.sightLines.set(corner, lines);
    }
    return lines;
  }
}

const coincide = (a: Vec3, b: Vec3): boolean => planDistance(a, b) < TOUCHING;

/** Sight does not cross a polygon that is not convex, so paths must go by its vertices. */
function isCorner(point: Vec3, fan: readonly Polygon[]): boolean {
  if (fan.some(({ convex }) => !convex)) return true;
  const onWall = fan.some(({ edges }) =>
    edges.some(
      ({ from, to, neighbor }) =>
        neighbor === WALL && (coincide(from, point) || coincide(to, point)),
    ),
  );
  return onWall && fan.reduce((sum, polygon) => sum + angleAt(polygon, point), 0) > STRAIGHT;
}

/** The polygon's inner angle at a point of its outline. */
function angleAt({ edges }: Polygon, point: Vec3): number {
  const next = edges.find(({ from }) => coincide(from, point))?.to;
  const previous = edges.find(({ to }) => coincide(to, point))?.from;
  if (!next || !previous) return Math.PI;
  const cosine =
    (next[0] - point[0]) * (previous[0] - point[0]) +
    (next[2] - point[2]) * (previous[2] - point[2]);
  return Math.abs(Math.atan2(leftOf(point, next, previous), cosine));
}
