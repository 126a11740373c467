import { PointHash } from '../../geometry/point-hash.js';
import { circularDifference } from '../../geometry/scalar.js';
import { along, distance, dot, normalize, subtract, type Vec3 } from '../../geometry/vector.js';
import { isCircular, listNodes, type ModelNode, type NodeTable } from '../../memory/node-table.js';
import type { Graph } from '../elimination/candidate.js';

export interface Tolerances {
  /** Metres. */
  readonly maxMatchDistance: number;
  /** Radians between normals, and between the lines of greatest curvature. */
  readonly normalTolerance: number;
  readonly directionTolerance: number;
  /** By feature, a limit for each component. Components past the list are not compared. */
  readonly tolerances: Readonly<Record<string, readonly number[]>>;
  /** Metres between the nodes that paths start from. */
  readonly startSpacing: number;
}

/** Below this saturation, hue is mostly noise. */
const GREY = 0.15;

/** A model whose nodes are looked up by place and by feature. */
export class FeatureGraph implements Graph {
  readonly name: string;
  readonly nodes: readonly ModelNode[];
  private readonly options: Tolerances;
  private readonly limits: readonly (readonly [string, readonly number[]])[];
  private readonly places: PointHash;
  private readonly leastNormalCosine: number;
  private readonly leastDirectionCosine: number;

  constructor(name: string, table: NodeTable, options: Tolerances) {
    this.name = name;
    this.nodes = listNodes(table);
    this.options = options;
    this.limits = Object.entries(options.tolerances);
    this.places = new PointHash(options.maxMatchDistance);
    for (const { location } of this.nodes) this.places.add(location);
    this.leastNormalCosine = Math.cos(options.normalTolerance);
    this.leastDirectionCosine = Math.cos(options.directionTolerance);
  }

  /** The nodes with the sensed features, without those that a near one facing the same way covers. */
  startsFor(sensed: ModelNode): ModelNode[] {
    const matching = this.nodes.filter((node) => this.hasFeatures(node, sensed));
    if (this.options.startSpacing === 0) return matching;
    const starts: ModelNode[] = [];
    const taken = new PointHash(this.options.startSpacing);
    const alike = Math.cos(this.options.normalTolerance / 2);
    for (const node of matching) {
      if (taken.near(node.location).some((at) => dot(starts[at].normal, node.normal) > alike))
        continue;
      starts.push(node);
      taken.add(node.location);
    }
    return starts;
  }

  /** The best node for a place in the model's frame, and its error from 0 to 1, if any will do. */
  match(place: ModelNode): { node: ModelNode; error: number } | undefined {
    const { maxMatchDistance } = this.options;
    const [x, y, z] = place.location;
    let found: ModelNode | undefined;
    let least = Infinity;
    for (const at of this.places.near(place.location)) {
      const node = this.nodes[at];
      const cosine = dot(node.normal, place.normal);
      if (cosine < this.leastNormalCosine) continue;
      const { location } = node;
      const square = (location[0] - x) ** 2 + (location[1] - y) ** 2 + (location[2] - z) ** 2;
      const tilt = Math.max(0, 1 - cosine) / (1 - this.leastNormalCosine);
      const error = (square / maxMatchDistance ** 2 + tilt) / 2;
      if (error >= least || !this.hasDirection(node, place) || !this.hasFeatures(node, place))
        continue;
      [found, least] = [node, error];
    }
    return found && { node: found, error: least };
  }

  holds(place: ModelNode): boolean {
    return this.match(place) !== undefined;
  }

  /** Whether a line of sight, in the model's frame, meets the surface well before its end. */
  blocks(from: Vec3, to: Vec3): boolean {
    const reach = this.options.maxMatchDistance;
    const sight = normalize(subtract(to, from));
    // A pose that is a little off can move an edge into the line, but not the middle of a face.
    for (let travel = reach; travel <= distance(from, to) - reach; travel += reach / 2) {
      const point = along(from, sight, travel);
      const facing = this.places.near(point).some((at) => {
        const { location, normal } = this.nodes[at];
        return dot(normal, sight) < -0.5 && distance(location, point) <= reach / 2;
      });
      if (facing) return true;
    }
    return false;
  }

  private hasDirection(node: ModelNode, place: ModelNode): boolean {
    if (!node.poseFullyDefined || !place.poseFullyDefined) return true;
    return Math.abs(dot(node.direction, place.direction)) >= this.leastDirectionCosine;
  }

  /** A feature that either side lacks is not compared. */
  private hasFeatures(node: ModelNode, sensed: ModelNode): boolean {
    for (const [name, limits] of this.limits) {
      const [a, b] = [node.features.get(name), sensed.features.get(name)];
      if (!a || !b) continue;
      for (let part = 0; part < limits.length && part < a.length; part++) {
        const isHue = isCircular(name, part);
        if (isHue && Math.min(a[1], b[1]) < GREY) continue;
        const difference = isHue ? circularDifference(a[part], b[part]) : a[part] - b[part];
        if (Math.abs(difference) > limits[part]) return false;
      }
    }
    return true;
  }
}
