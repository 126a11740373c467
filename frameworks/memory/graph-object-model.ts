import { pointPairFeature } from '../cmp/point-pair.js';
import type { State } from '../cmp/state.js';
import { PointHash } from '../geometry/point-hash.js';
import { circularDifference } from '../geometry/scalar.js';
import { angleBetween, subtract, type Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';
import {
  isCircular,
  listNodes,
  nodeFromState,
  tabulate,
  type ModelNode,
  type NodeTable,
} from './node-table.js';
import type { ObjectModel } from './object-model.js';
import { PointSearch } from './point-search.js';

/** An observation is dropped if some node is within every one of these. */
export interface GraphOptions {
  /** Metres. */
  readonly distance: number;
  /** Radians. */
  readonly normalAngle: number;
  /** By feature, a limit for each component. Components past the list are not compared. */
  readonly features?: Readonly<Record<string, readonly number[]>>;
}

const DEFAULT_GRAPH: GraphOptions = { distance: 0.001, normalAngle: Math.PI / 8 };

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly displacement: Vec3;
  /** See `pointPairFeature`. */
  readonly ppf: readonly number[];
}

/** Keeps each observation that differs enough from those before it. Nodes never move. */
export class GraphObjectModel implements ObjectModel {
  readonly nodes: NodeTable;
  private readonly options: GraphOptions;

  constructor(options: Partial<GraphOptions> = {}, nodes: NodeTable = tabulate([])) {
    this.options = { ...DEFAULT_GRAPH, ...options };
    if (!(this.options.distance >= 0 && this.options.normalAngle >= 0))
      throw new InputError(
        'GraphObjectModel: give a distance in metres, and a normalAngle in radians.',
      );
    this.nodes = nodes;
  }

  extended(states: readonly State[], weights?: ArrayLike<number>): GraphObjectModel {
    const nodes = listNodes(this.nodes);
    const places = new PointHash(this.options.distance);
    for (const { location } of nodes) places.add(location);
    for (const node of states.map((state, at) => nodeFromState(state, weights?.[at]))) {
      if (places.near(node.location).some((kept) => this.alike(nodes[kept], node))) continue;
      nodes.push(node);
      places.add(node.location);
    }
    return new GraphObjectModel(this.options, tabulate(nodes));
  }

  /** For each node, the edges to its nearest neighbours, nearest first. */
  edges(neighbors: number): Edge[][] {
    const nodes = listNodes(this.nodes);
    const search = new PointSearch(this.nodes.locations);
    return nodes.map((node, from) =>
      search
        .nearest(node.location, neighbors + 1)
        .filter((to) => to !== from)
        .slice(0, neighbors)
        .map((to) => ({
          from,
          to,
          displacement: subtract(nodes[to].location, node.location),
          ppf: pointPairFeature(node, nodes[to]),
        })),
    );
  }

  private alike(a: ModelNode, b: ModelNode): boolean {
    if (angleBetween(a.normal, b.normal) > this.options.normalAngle) return false;
    return Object.entries(this.options.features ?? {}).every(([name, limits]) => {
      const [first, second] = [a.features.get(name), b.features.get(name)];
      if (!first || !second) return first === second;
      return first.slice(0, limits.length).every((value, component) => {
        const difference = isCircular(name, component)
          ? circularDifference(value, second[component])
          : value - second[component];
        return Math.abs(difference) <= limits[component];
      });
    });
  }
}
