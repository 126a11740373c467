import type { Triangles } from './triangles.js';

const LEAF_SIZE = 4;

/** Below this depth, nodes are halved by count, which bounds the depth of any tree. */
const DEEPEST_SPATIAL_SPLIT = 64;

/** Enough room for the nodes that a depth-first walk has put aside. */
export const WALK_STACK_SIZE = DEEPEST_SPATIAL_SPLIT + 34;

/** A bounding-volume hierarchy. Node 0 is the root. */
export interface Bvh {
  /** Six numbers for each node: its box's centre, then its half sizes. */
  readonly boxes: Float32Array;
  /**
   * Two numbers for each node. A leaf has its first triangle and how many it holds; a branch has
   * the first of its two adjacent children, and 0.
   */
  readonly links: Int32Array;
}

/** Builds the tree over the triangles listed in `order`, and sorts that list into leaf order. */
export function buildBvh(triangles: Triangles, order: Int32Array): Bvh {
  const extents = triangleExtents(triangles);
  const links = new Int32Array(4 * order.length);
  const nodeExtents = new Float32Array(12 * order.length);
  let nodeCount = 1;
  const build = (node: number, start: number, end: number, depth: number): void => {
    if (end - start <= LEAF_SIZE) {
      links[2 * node] = start;
      links[2 * node + 1] = end - start;
      for (let at = start; at < end; at++)
        include(nodeExtents, node, extents, order[at], at === start);
      return;
    }
    let middle = depth < DEEPEST_SPATIAL_SPLIT ? partition(extents, order, start, end) : start;
    if (middle === start || middle === end) middle = (start + end) >> 1;
    const child = nodeCount;
    nodeCount += 2;
    links[2 * node] = child;
    build(child, start, middle, depth + 1);
    build(child + 1, middle, end, depth + 1);
    include(nodeExtents, node, nodeExtents, child, true);
    include(nodeExtents, node, nodeExtents, child + 1, false);
  };
  build(0, 0, order.length, 0);
  return { boxes: centerBoxes(nodeExtents, nodeCount), links: links.slice(0, 2 * nodeCount) };
}

/** Six numbers for each triangle: its lowest coordinates, then its highest. */
function triangleExtents({ vertices, corners }: Triangles): Float32Array {
  const extents = new Float32Array(2 * corners.length);
  for (let at = 0; at < corners.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = vertices[3 * corners[at] + axis];
      const b = vertices[3 * corners[at + 1] + axis];
      const c = vertices[3 * corners[at + 2] + axis];
      extents[2 * at + axis] = Math.min(a, b, c);
      extents[2 * at + 3 + axis] = Math.max(a, b, c);
    }
  }
  return extents;
}

function include(
  into: Float32Array,
  box: number,
  from: Float32Array,
  other: number,
  first: boolean,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const low = from[6 * other + axis];
    const high = from[6 * other + 3 + axis];
    if (first || low < into[6 * box + axis]) into[6 * box + axis] = low;
    if (first || high > into[6 * box + 3 + axis]) into[6 * box + 3 + axis] = high;
  }
}

/** Splits at the middle of the axis along which the centres spread most. Returns where. */
function partition(extents: Float32Array, order: Int32Array, start: number, end: number): number {
  let widest = -1;
  let splitAxis = 0;
  let split = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = start; at < end; at++) {
      const twiceCenter = extents[6 * order[at] + axis] + extents[6 * order[at] + 3 + axis];
      if (twiceCenter < low) low = twiceCenter;
      if (twiceCenter > high) high = twiceCenter;
    }
    if (high - low <= widest) continue;
    widest = high - low;
    splitAxis = axis;
    split = (low + high) / 2;
  }
  let middle = start;
  for (let at = start; at < end; at++) {
    const triangle = order[at];
    if (extents[6 * triangle + splitAxis] + extents[6 * triangle + 3 + splitAxis] >= split)
      continue;
    order[at] = order[middle];
    order[middle++] = triangle;
  }
  return middle;
}

function centerBoxes(extents: Float32Array, count: number): Float32Array {
  const boxes = new Float32Array(6 * count);
  for (let box = 0; box < boxes.length; box += 6) {
    for (let at = box; at < box + 3; at++) {
      const low = extents[at];
      const high = extents[at + 3];
      boxes[at] = (low + high) / 2;
      // The margin covers rounding to single precision.
      boxes[at + 3] = (high - low) / 2 + 2e-7 * (Math.abs(low) + Math.abs(high));
    }
  }
  return boxes;
}
