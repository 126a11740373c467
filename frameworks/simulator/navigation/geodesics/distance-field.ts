import { distance } from '../../../geometry/vector.js';
import type { Spot } from '../navmesh/detour.js';
import type { CornerGraph } from './corner-graph.js';
import { MinHeap } from './min-heap.js';
import { marksInSight, polygonsAt, type Mark } from './sight-lines.js';
import type { ShortestPath } from './shortest-path.js';

/** Metres. A way by one more corner must be shorter by this, so that no path lists needless ones. */
const WORTH_A_BEND = 1e-7;

/**
 * Exact distances to the nearest of some goals, by Dijkstra's search outwards over the corners.
 * The search goes only as far as the queries so far have needed. Goals are numbered after corners.
 */
export class DistanceField {
  private readonly graph: CornerGraph;
  private readonly goals: readonly (Spot | undefined)[];
  /** For the polygons that hold goals: those and their corners. */
  private readonly goalMarks: Map<number, readonly Mark[]> = new Map();
  private readonly distances: Float64Array;
  private readonly nextStops: Int32Array;
  private readonly frontier: MinHeap<number> = new MinHeap();

  /** @param goals undefined for one that is off the navmesh */
  constructor(graph: CornerGraph, goals: readonly (Spot | undefined)[]) {
    this.graph = graph;
    this.goals = goals;
    this.distances = new Float64Array(graph.corners.length + goals.length).fill(Infinity);
    this.nextStops = new Int32Array(graph.corners.length);
    goals.forEach((goal, index) => {
      if (!goal) return;
      const mark = { id: graph.corners.length + index, point: goal.point };
      this.distances[mark.id] = 0;
      for (const polygon of polygonsAt(graph.polygons, goal)) {
        this.goalMarks.set(polygon, [...this.marksIn(polygon), mark]);
      }
      for (const { id, point } of marksInSight(graph.polygons, goal, (at) => graph.marks[at])) {
        this.offer(id, distance(point, goal.point), mark.id);
      }
    });
  }

  /** Infinity if no goal can be reached. */
  distanceFrom(start: Spot): number {
    return this.firstStop(start).length;
  }

  pathFrom(start: Spot): ShortestPath | undefined {
    const { corners } = this.graph;
    const first = this.firstStop(start);
    if (first.length === Infinity) return undefined;
    const points = [start.point];
    let stop = first.id;
    for (; stop < corners.length; stop = this.nextStops[stop]) points.push(corners[stop].point);
    const goalIndex = stop - corners.length;
    points.push((this.goals[goalIndex] as Spot).point);
    return { points, geodesicDistance: first.length, goalIndex };
  }

  private firstStop(start: Spot): { id: number; length: number } {
    const seen = marksInSight(this.graph.polygons, start, (polygon) => this.marksIn(polygon));
    const { distances } = this;
    for (;;) {
      let id = -1;
      let length = Infinity;
      for (const mark of seen) {
        const via = distances[mark.id] + distance(start.point, mark.point);
        // Of stops in one line, the one nearest to the goal is taken.
        const margin = id >= 0 && distances[mark.id] < distances[id] ? WORTH_A_BEND : -WORTH_A_BEND;
        if (via >= length + margin) continue;
        id = mark.id;
        length = via;
      }
      if (this.frontier.lowest >= length) return { id, length };
      this.searchUpTo(Math.min(length, 2 * this.frontier.lowest));
    }
  }

  private searchUpTo(limit: number): void {
    for (let reach = this.frontier.lowest; reach <= limit; reach = this.frontier.lowest) {
      const corner = this.frontier.pop() as number;
      if (reach > this.distances[corner]) continue;
      for (const { to, length } of this.graph.sightLinesFrom(corner))
        this.offer(to, reach + length, corner);
    }
  }

  private offer(corner: number, length: number, nextStop: number): void {
    if (length >= this.distances[corner] - WORTH_A_BEND) return;
    this.distances[corner] = length;
    this.nextStops[corner] = nextStop;
    this.frontier.push(length, corner);
  }

  private marksIn(polygon: number): readonly Mark[] {
    return this.goalMarks.get(polygon) ?? this.graph.marks[polygon];
  }
}
