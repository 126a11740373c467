import { pointPairFeature, type OrientedPoint } from '../../cmp/point-pair.js';
import { cross, distance, dot, subtract, type Vec3 } from '../../geometry/vector.js';
import type { Edge } from '../../memory/graph-object-model.js';
import type { DisplacementGraph, EdgeOptions } from './displacement-graph.js';
import { Walk, type Footstep } from './walk.js';

export interface MoveOptions extends EdgeOptions {
  /** `displacement` holds under translation; `ppf` under rotation too. */
  readonly matchAttribute: 'displacement' | 'ppf';
  /** Compares lengths in proportion to those before them, which holds under scaling too. */
  readonly useRelativeLen: boolean;
}

/** The sensor's latest move, in the body frame. */
export interface Move {
  readonly to: OrientedPoint;
  readonly displacement: Vec3;
  readonly ppf: readonly number[];
  /** Metres along all the moves before it. */
  readonly travelled: number;
}

export function moveBetween(from: OrientedPoint, to: OrientedPoint, travelled: number): Move {
  const displacement = subtract(to.location, from.location);
  return { to, displacement, ppf: pointPairFeature(from, to), travelled };
}

/** The first observation could be at any node. */
export function startWalks(
  graph: DisplacementGraph,
  sensed: OrientedPoint,
  options: MoveOptions,
): Walk[] {
  const turns = options.matchAttribute === 'ppf';
  return graph.nodes.map((node, end) => {
    const last = { sensed, node };
    return new Walk({ last, end, anchors: [last], length: 0, scale: 1, evidence: 0, turns });
  });
}

/** Each walk branches into the edges that match the move. */
export function extendWalks(
  graph: DisplacementGraph,
  walks: readonly Walk[],
  move: Move,
  options: MoveOptions,
): Walk[] {
  const extended: Walk[] = [];
  const reached = new Map<Footstep, Set<number>>();
  for (const walk of walks) {
    for (const edge of graph.edges[walk.end]) {
      const first = walk.length === 0 && options.useRelativeLen;
      const size = first ? move.ppf[0] / edge.ppf[0] : walk.scale;
      const error = mismatch(move, edge, size, options);
      if (!(error <= 1) || edge.ppf[0] === 0) continue;
      const last = { sensed: move.to, node: graph.nodes[edge.to], previous: walk.last };
      const anchors = walk.length === 0 ? [walk.last, last] : walk.anchors;
      if (!isRigid(anchors, last, size, options)) continue;
      // Walks that began alike and meet again are one from here on, and the best comes first.
      const ends = reached.get(anchors[1]) ?? new Set();
      if (ends.has(edge.to)) continue;
      reached.set(anchors[1], ends.add(edge.to));
      const length = walk.length + edge.ppf[0];
      const scale = options.useRelativeLen ? (move.travelled + move.ppf[0]) / length : 1;
      const evidence = walk.evidence + 1 - error / 2;
      const { turns } = walk;
      extended.push(new Walk({ last, end: edge.to, anchors, length, scale, evidence, turns }));
    }
  }
  return extended;
}

/** The largest difference of any component, in tolerances. */
function mismatch(move: Move, edge: Edge, size: number, options: MoveOptions): number {
  const { tolerance, angleTolerance } = options;
  if (options.matchAttribute === 'displacement') {
    const gap = (axis: number): number =>
      Math.abs(move.displacement[axis] / size - edge.displacement[axis]);
    return Math.max(gap(0), gap(1), gap(2)) / tolerance;
  }
  return Math.max(
    Math.abs(move.ppf[0] / size - edge.ppf[0]) / tolerance,
    Math.abs(move.ppf[1] - edge.ppf[1]) / angleTolerance,
    Math.abs(move.ppf[2] - edge.ppf[2]) / angleTolerance,
    Math.abs(move.ppf[3] - edge.ppf[3]) / angleTolerance,
  );
}

/**
 * A point-pair feature says nothing of the turn between two moves, so a walk could fold, or follow
 * the path's mirror image. A footstep must also keep its distances to the first two, and its side.
 */
function isRigid(
  anchors: readonly Footstep[],
  step: Footstep,
  size: number,
  { tolerance, matchAttribute }: MoveOptions,
): boolean {
  if (matchAttribute === 'displacement') return true;
  const stretched = anchors.some(({ sensed, node }) => {
    const span = distance(sensed.location, step.sensed.location) / size;
    return Math.abs(span - distance(node.location, step.node.location)) > 2 * tolerance;
  });
  if (stretched) return false;
  const [a, b] = anchors;
  const base = distance(a.node.location, b.node.location);
  const sensedSide = side(a.sensed, b.sensed, step.sensed) / (size * size * base);
  const modelSide = side(a.node, b.node, step.node) / base;
  return sensedSide * modelSide >= -tolerance * tolerance;
}

/** Positive if `point` is to the left of the way from `a` to `b`, seen from outside at `a`. */
function side(a: OrientedPoint, b: OrientedPoint, point: OrientedPoint): number {
  const left = cross(a.normal, subtract(b.location, a.location));
  return dot(left, subtract(point.location, a.location));
}
