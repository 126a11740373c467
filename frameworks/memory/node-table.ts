import { OBJECT_ID } from '../cmp/object-id.js';
import { State, type FeatureValue } from '../cmp/state.js';
import { cross, vectorAt, type Vec3 } from '../geometry/vector.js';

/** One learned place on an object, in the model's frame. */
export interface ModelNode {
  readonly location: Vec3;
  /** The first pose vector. */
  readonly normal: Vec3;
  /** The second pose vector: from a sensor, the direction of the larger signed curvature. */
  readonly direction: Vec3;
  readonly poseFullyDefined: boolean;
  /** How many observations it stands for. */
  readonly weight: number;
  readonly features: ReadonlyMap<string, readonly number[]>;
}

export interface FeatureColumn {
  /** Numbers per node. */
  readonly width: number;
  /** NaN where a node does not have the feature. */
  readonly values: Float32Array;
}

/** Nodes as columns, which are saved and sent between threads as they are. Never changed. */
export interface NodeTable {
  readonly count: number;
  readonly locations: Float32Array;
  readonly normals: Float32Array;
  readonly directions: Float32Array;
  readonly poseFullyDefined: Uint8Array;
  readonly weights: Uint32Array;
  readonly features: ReadonlyMap<string, FeatureColumn>;
}

export function nodeFromState(state: State, weight: number = 1): ModelNode {
  const features = new Map<string, readonly number[]>();
  for (const [name, value] of Object.entries(state.nonMorphologicalFeatures)) {
    if (value !== undefined) features.set(name, componentsOf(value));
  }
  const [normal, direction] = state.poseVectors;
  const { poseFullyDefined } = state.morphologicalFeatures;
  return { location: state.location, normal, direction, poseFullyDefined, weight, features };
}

export function stateFromNode(node: ModelNode, senderId: string): State {
  const { location, normal, direction, poseFullyDefined, features } = node;
  return new State({
    location,
    morphologicalFeatures: {
      poseVectors: [normal, direction, cross(normal, direction)],
      poseFullyDefined,
      onObject: true,
    },
    nonMorphologicalFeatures: Object.fromEntries(features),
    confidence: 1,
    useState: true,
    senderId,
    senderType: features.has(OBJECT_ID) ? 'LM' : 'SM',
  });
}

export function componentsOf(value: FeatureValue): readonly number[] {
  return typeof value === 'number' ? [value] : value;
}

/** Whether a feature's component lies on a circle of circumference 1. Only hue does. */
export function isCircular(feature: string, component: number): boolean {
  return feature === 'hsv' && component === 0;
}

function nodeAt(table: NodeTable, node: number): ModelNode {
  const features = new Map<string, readonly number[]>();
  for (const [name, { width, values }] of table.features) {
    const value = Array.from(values.subarray(node * width, (node + 1) * width));
    if (!Number.isNaN(value[0])) features.set(name, value);
  }
  return {
    location: vectorAt(table.locations, 3 * node),
    normal: vectorAt(table.normals, 3 * node),
    direction: vectorAt(table.directions, 3 * node),
    poseFullyDefined: table.poseFullyDefined[node] === 1,
    weight: table.weights[node],
    features,
  };
}

export function listNodes(table: NodeTable): ModelNode[] {
  return Array.from({ length: table.count }, (_, node) => nodeAt(table, node));
}

export function tabulate(nodes: readonly ModelNode[]): NodeTable {
  const count = nodes.length;
  const features = new Map<string, FeatureColumn>();
  const table: NodeTable = {
    count,
    locations: new Float32Array(3 * count),
    normals: new Float32Array(3 * count),
    directions: new Float32Array(3 * count),
    poseFullyDefined: new Uint8Array(count),
    weights: new Uint32Array(count),
    features,
  };
  nodes.forEach((node, row) => {
    table.locations.set(node.location, 3 * row);
    table.normals.set(node.normal, 3 * row);
    table.directions.set(node.direction, 3 * row);
    table.poseFullyDefined[row] = Number(node.poseFullyDefined);
    table.weights[row] = node.weight;
    for (const [name, value] of node.features) {
      const width = value.length;
      const column = features.get(name) ?? {
        width,
        values: new Float32Array(width * count).fill(NaN),
      };
      if (column.width !== width) {
        throw new RangeError(`The feature "${name}" has ${column.width} numbers, then ${width}.`);
      }
      features.set(name, column);
      column.values.set(value, width * row);
    }
  });
  return table;
}
