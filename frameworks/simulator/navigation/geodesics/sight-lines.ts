import type { Vec3 } from '../../../geometry/vector.js';
import { distanceToSegment, leftOf, planDistance } from '../ground-plan.js';
import type { Spot } from '../navmesh/detour.js';
import { flood, TOUCHING, WALL, type Edge, type Polygon } from '../navmesh/polygons.js';

/** Square metres: rounding's share of {@link leftOf}. */
const GRAZING = 1e-9;

/** A numbered point that can be looked for. */
export interface Mark {
  readonly id: number;
  readonly point: Vec3;
}

/** The marks that stand in a polygon or on its outline. */
export type Marks = (polygon: number) => readonly Mark[];

interface Wedge {
  readonly polygon: number;
  readonly right: Vec3;
  readonly left: Vec3;
}

const touches = ({ from, to }: Edge, point: Vec3): boolean =>
  distanceToSegment(from, to, point) < TOUCHING;

/** All the polygons that a spot lies in: more than one if it is on an edge. */
export function polygonsAt(polygons: readonly Polygon[], { point, polygon }: Spot): Set<number> {
  return flood(polygons, polygon, (edge) => touches(edge, point));
}

/**
 * The marks that can be reached from a spot in a straight line, some of them twice. A wedge of
 * sight passes from polygon to polygon and narrows at each edge, so it keeps to its own storey.
 */
export function marksInSight(polygons: readonly Polygon[], spot: Spot, marks: Marks): Mark[] {
  const eye = spot.point;
  const seen: Mark[] = [];
  const wedges: Wedge[] = [];
  const around = polygonsAt(polygons, spot);
  for (const polygon of around) {
    seen.push(...marks(polygon));
    for (const { from, to, neighbor } of polygons[polygon].edges) {
      if (neighbor === WALL || around.has(neighbor) || leftOf(from, to, eye) <= GRAZING) continue;
      wedges.push({ polygon: neighbor, right: from, left: to });
    }
  }
  for (let wedge = wedges.pop(); wedge; wedge = wedges.pop()) {
    const { polygon, right, left } = wedge;
    if (!polygons[polygon].convex) continue;
    for (const mark of marks(polygon)) {
      const inside =
        leftOf(eye, right, mark.point) >= -GRAZING && leftOf(eye, left, mark.point) <= GRAZING;
      if (inside) seen.push(mark);
    }
    for (const { from, to, neighbor } of polygons[polygon].edges) {
      if (neighbor === WALL || leftOf(from, to, eye) <= GRAZING) continue;
      if (leftOf(eye, right, to) <= GRAZING || leftOf(eye, left, from) >= -GRAZING) continue;
      wedges.push({
        polygon: neighbor,
        right: leftOf(eye, right, from) > 0 ? from : right,
        left: leftOf(eye, left, to) < 0 ? to : left,
      });
    }
  }
  return seen;
}

/** Walks straight towards a point. `share` is the part of the way before a wall: 1 if all. */
export function walkStraight(
  polygons: readonly Polygon[],
  start: Spot,
  toward: Vec3,
): { polygon: number; share: number } {
  let { polygon } = start;
  let share = 0;
  for (let crossings = 0; crossings <= polygons.length; crossings++) {
    let exit: Edge | undefined;
    let nearest = Infinity;
    for (const edge of polygons[polygon].edges) {
      const before = leftOf(edge.from, edge.to, start.point);
      const after = leftOf(edge.from, edge.to, toward);
      // A walk along a wall may stray from it by rounding.
      const slack = edge.neighbor === WALL ? 0.1 * TOUCHING * planDistance(edge.from, edge.to) : 0;
      if (after >= -slack || after >= before) continue;
      // Of edges in one line, the way out is the one that the walk passes between the ends of.
      const beside =
        leftOf(start.point, toward, edge.from) > GRAZING ||
        leftOf(start.point, toward, edge.to) < -GRAZING;
      const reach = before / (before - after) + (beside ? TOUCHING : 0);
      if (reach < nearest) [exit, nearest] = [edge, reach];
    }
    if (!exit) return { polygon, share: 1 };
    share = Math.min(Math.max(share, nearest), 1 - Number.EPSILON);
    if (exit.neighbor === WALL) break;
    polygon = exit.neighbor;
  }
  return { polygon, share };
}

/** To the nearest wall that can be walked to within `limit`, or else the limit. */
export function distanceToWall(polygons: readonly Polygon[], spot: Spot, limit: number): number {
  let nearest = limit;
  const reached = new Set([spot.polygon]);
  for (const polygon of reached) {
    for (const { from, to, neighbor } of polygons[polygon].edges) {
      const gap = distanceToSegment(from, to, spot.point);
      if (gap >= nearest) continue;
      if (neighbor === WALL) nearest = gap;
      else reached.add(neighbor);
    }
  }
  return nearest;
}
