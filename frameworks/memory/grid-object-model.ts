import { OBJECT_ID } from '../cmp/object-id.js';
import type { State } from '../cmp/state.js';
import { circularDifference, quantile } from '../geometry/scalar.js';
import { add, along, dot, normalize, scale, tangent, type Vec3 } from '../geometry/vector.js';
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

export interface GridOptions {
  /** Metres along each side of the grid. */
  readonly size: number;
  /** Metres along each side of a voxel. */
  readonly voxelSize: number;
  /** The most observed voxels are kept, and the earliest among equals. */
  readonly maxNodes: number;
}

/** Fewer than 90% of an episode's observations fit into the grid, so none of them was learned. */
export class GridTooSmallError extends InputError {
  override readonly name: string = 'GridTooSmallError';
}

export const DEFAULT_GRID: GridOptions = { size: 0.6, voxelSize: 0.001, maxNodes: 8000 };

const MIN_SHARE_INSIDE = 0.9;

/**
 * Averages the observations in each voxel, weighted by their number. A voxel has a node for each
 * way that its surfaces face, so the two sides of a thin wall stay apart.
 */
export class GridObjectModel implements ObjectModel {
  readonly nodes: NodeTable;
  private readonly options: GridOptions;

  constructor(options: Partial<GridOptions> = {}, nodes: NodeTable = tabulate([])) {
    this.options = { ...DEFAULT_GRID, ...options };
    const { size, voxelSize, maxNodes } = this.options;
    if (!(size > 0 && voxelSize > 0 && maxNodes > 0))
      throw new InputError(
        'GridObjectModel: size, voxelSize and maxNodes must be numbers above 0.',
      );
    this.nodes = nodes;
  }

  /** @throws GridTooSmallError */
  extended(states: readonly State[], weights?: ArrayLike<number>): GridObjectModel {
    const known = listNodes(this.nodes);
    const fresh = this.fitting(
      states.map((state, at) => nodeFromState(state, weights?.[at])),
      known,
    );
    const nodes: ModelNode[] = [];
    const voxels = new Map<number, number[]>();
    [...known, ...fresh].forEach((node, arrival) => {
      const key = this.voxelOf(node.location);
      const sides = voxels.get(key) ?? [];
      const side = sides.find((other) => sameSide(nodes[other], node));
      if (side !== undefined && arrival >= known.length) nodes[side] = average(nodes[side], node);
      else voxels.set(key, [...sides, nodes.push(node) - 1]);
    });
    if (nodes.length > this.options.maxNodes) {
      nodes.sort((a, b) => b.weight - a.weight).length = this.options.maxNodes;
    }
    return new GridObjectModel(this.options, tabulate(nodes));
  }

  /** The grid is centred on all that has been seen, but it never leaves a known node outside. */
  private fitting(fresh: readonly ModelNode[], known: readonly ModelNode[]): ModelNode[] {
    const half = this.options.size / 2;
    const center = [0, 1, 2].map((axis) => {
      const values = fresh.map(({ location }) => location[axis]);
      let middle = (quantile(values, 0.05) + quantile(values, 0.95)) / 2;
      for (const { location } of known) {
        middle = Math.min(location[axis] + half, Math.max(location[axis] - half, middle));
      }
      return middle;
    });
    const inside = fresh.filter(({ location }) =>
      location.every((value, axis) => Math.abs(value - center[axis]) <= half),
    );
    if (inside.length >= MIN_SHARE_INSIDE * fresh.length) return inside;
    const percent = Math.floor((100 * inside.length) / fresh.length);
    throw new GridTooSmallError(
      `Only ${percent}% of the observations fit a grid of ${this.options.size} m. ` +
        'Raise learning.grid.size.',
    );
  }

  /** Keys repeat every 2¹⁷ voxels along an axis, which is far wider than any grid. */
  private voxelOf(location: Vec3): number {
    const [i, j, k] = location.map((value) => Math.floor(value / this.options.voxelSize) & 0x1ffff);
    return i + 2 ** 17 * j + 2 ** 34 * k;
  }
}

/** Object ids have no mean, so nodes that name different objects stay apart too. */
function sameSide(a: ModelNode, b: ModelNode): boolean {
  const [first, second] = [a.features.get(OBJECT_ID), b.features.get(OBJECT_ID)];
  return dot(a.normal, b.normal) > 0.5 && first?.join() === second?.join();
}

function average(old: ModelNode, fresh: ModelNode): ModelNode {
  const weight = old.weight + fresh.weight;
  const share = fresh.weight / weight;
  const mix = (a: Vec3, b: Vec3): Vec3 => add(scale(a, 1 - share), scale(b, share));
  const normal = normalize(mix(old.normal, fresh.normal));
  const features = new Map(old.features);
  for (const [name, value] of fresh.features) {
    const mean = (before: number, component: number): number =>
      isCircular(name, component)
        ? (before + share * circularDifference(value[component], before) + 1) % 1
        : before + share * (value[component] - before);
    features.set(name, old.features.get(name)?.map(mean) ?? value);
  }
  return {
    location: mix(old.location, fresh.location),
    normal,
    direction: tangent(normal, meanDirection(old, fresh)),
    poseFullyDefined: old.poseFullyDefined || (fresh.poseFullyDefined && share >= 0.5),
    weight,
    features,
  };
}

/** A curvature direction has no sign, and means nothing where the pose is not fully defined. */
function meanDirection(old: ModelNode, fresh: ModelNode): Vec3 {
  if (!fresh.poseFullyDefined) return old.direction;
  if (!old.poseFullyDefined) return fresh.direction;
  const sign = dot(old.direction, fresh.direction) < 0 ? -1 : 1;
  return along(scale(old.direction, old.weight), fresh.direction, sign * fresh.weight);
}
