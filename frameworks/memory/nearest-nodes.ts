// Node cannot see this CommonJS package's named exports.
import kdTrees from 'kd-tree-javascript';
import type { Vec3 } from '../geometry/vector.js';

interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly node: number;
}

const squaredDistance = (a: Point, b: Point): number =>
  (a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2;

/** Exact nearest neighbours among fixed points. */
export class NearestNodes {
  private readonly tree: kdTrees.kdTree<Point>;

  /** @param locations three numbers for each point */
  constructor(locations: ArrayLike<number>) {
    const points = Array.from({ length: locations.length / 3 }, (_, node) => ({
      x: locations[3 * node],
      y: locations[3 * node + 1],
      z: locations[3 * node + 2],
      node,
    }));
    this.tree = new kdTrees.kdTree(points, squaredDistance, ['x', 'y', 'z']);
  }

  /** Up to `count` points' numbers, nearest first. */
  nearest([x, y, z]: Vec3, count: number): number[] {
    return this.tree
      .nearest({ x, y, z, node: -1 }, count)
      .sort(([a, toA], [b, toB]) => toA - toB || a.node - b.node)
      .map(([{ node }]) => node);
  }
}
