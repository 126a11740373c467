import { angleBetween, distance } from '../../geometry/vector.js';
import { GraphObjectModel, type Edge } from '../../memory/graph-object-model.js';
import { listNodes, type ModelNode, type NodeTable } from '../../memory/node-table.js';
import { PointSearch } from '../../memory/point-search.js';
import type { Graph } from '../elimination/candidate.js';

export interface EdgeOptions {
  /** Edges from each node. A smaller model joins each node to all the others. */
  readonly k: number;
  /** Metres on the model, and radians, by which a move may differ from an edge. */
  readonly tolerance: number;
  readonly angleTolerance: number;
}

/** A corner has a node for each face that meets there. */
const NODES_AT_A_PLACE = 4;

/** A model with edges. They are derived from its nodes, so any model file will do. */
export class DisplacementGraph implements Graph {
  readonly name: string;
  readonly nodes: readonly ModelNode[];
  /** By the node that they leave. */
  readonly edges: readonly (readonly Edge[])[];
  private readonly options: EdgeOptions;
  private readonly search: PointSearch;

  constructor(name: string, table: NodeTable, options: EdgeOptions) {
    this.name = name;
    this.nodes = listNodes(table);
    this.options = options;
    this.search = new PointSearch(table.locations);
    this.edges = new GraphObjectModel({ distance: 0, normalAngle: 0 }, table).edges(options.k);
  }

  holds({ location, normal }: ModelNode): boolean {
    const { tolerance, angleTolerance } = this.options;
    // Both the place and the pose that brought it here may be off by a tolerance.
    return this.search
      .nearest(location, NODES_AT_A_PLACE)
      .some(
        (node) =>
          distance(this.nodes[node].location, location) <= 2 * tolerance &&
          angleBetween(this.nodes[node].normal, normal) <= 2 * angleTolerance,
      );
  }
}
