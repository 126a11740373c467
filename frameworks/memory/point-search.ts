// Node cannot see this CommonJS package's named exports.
import kdTrees from 'kd-tree-javascript';
import { boundsOf, type Bounds, type Vec3 } from '../geometry/vector.js';

export interface IndexedPoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly index: number;
}

export type Neighbor = readonly [point: IndexedPoint, squaredDistance: number];

const NONE: readonly Neighbor[] = [];

function squaredDistance(a: IndexedPoint, b: IndexedPoint): number {
  const x = a.x - b.x;
  const y = a.y - b.y;
  const z = a.z - b.z;
  return x * x + y * y + z * z;
}

/** Exact nearest neighbours among fixed points. */
export class PointSearch {
  private readonly tree: kdTrees.kdTree<IndexedPoint>;
  private readonly bounds: Bounds;

  /** @param locations three numbers for each point */
  constructor(locations: ArrayLike<number>) {
    const points = Array.from({ length: locations.length / 3 }, (_, index) => ({
      x: locations[3 * index],
      y: locations[3 * index + 1],
      z: locations[3 * index + 2],
      index,
    }));
    this.tree = new kdTrees.kdTree(points, squaredDistance, ['x', 'y', 'z']);
    this.bounds = boundsOf(locations);
  }

  /** Up to `count` points' numbers, nearest first. */
  nearest([x, y, z]: Vec3, count: number): number[] {
    return this.tree
      .nearest({ x, y, z, index: -1 }, count)
      .sort(([a, toA], [b, toB]) => toA - toB || a.index - b.index)
      .map(([{ index }]) => index);
  }

  /**
   * Those of the `count` nearest points that are nearer than `radius`, in no order. The radius
   * spares most of the search far from the points.
   */
  within(x: number, y: number, z: number, count: number, radius: number): readonly Neighbor[] {
    const { min, max } = this.bounds;
    const outside = Math.max(
      min[0] - x,
      x - max[0],
      min[1] - y,
      y - max[1],
      min[2] - z,
      z - max[2],
    );
    if (outside >= radius) return NONE;
    return this.tree.nearest({ x, y, z, index: -1 }, count, radius * radius);
  }
}
