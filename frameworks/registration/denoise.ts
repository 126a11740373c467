import { quantile } from '../geometry/scalar.js';
import { Neighborhoods } from './neighborhoods.js';
import type { SurfaceNodes } from './surfels.js';

/** Neighbours whose normals are within 25° lie on the same smooth piece of surface. */
const SAME_PIECE = 0.9;
const SAMPLES = 64;
/** A scatter below this share of the radius is the surface's own, and is left alone. */
const MIN_SCATTER = 0.06;

interface Denoised {
  readonly nodes: SurfaceNodes;
  /** Metres: the deviation that the locations had, and still have along the surface. */
  readonly error: number;
}

/**
 * A model that was learned from noisy readings is a fuzzy shell, which other objects fit too well.
 * This moves each node to its neighbours' mean height. A clean model comes back as it is.
 * @param radius metres within which nodes are neighbours
 */
export function denoised(nodes: SurfaceNodes, radius: number): Denoised {
  const piece = new Piece(nodes, radius);
  const scatter = piece.scatter();
  if (!(scatter > MIN_SCATTER * radius)) return { nodes, error: 0 };
  const locations = nodes.locations.slice();
  for (let node = 0; node < nodes.count; node++) {
    let [sum, total] = [0, 0];
    for (const { height, weight } of piece.around(node)) {
      if (Math.abs(height) > 2.5 * scatter) continue;
      sum += weight * height;
      total += weight;
    }
    for (let axis = 0; axis < 3; axis++)
      locations[3 * node + axis] += (sum / total) * nodes.normals[3 * node + axis];
  }
  return { nodes: { ...nodes, locations }, error: scatter / Math.SQRT2 };
}

interface Neighbor {
  readonly node: number;
  readonly weight: number;
  /** Metres along the mean of the two normals, which is 0 on any evenly curved surface. */
  readonly height: number;
}

/** Finds the nodes on the same smooth piece of surface as another. */
class Piece {
  private readonly nodes: SurfaceNodes;
  private readonly neighborhoods: Neighborhoods;

  constructor(nodes: SurfaceNodes, radius: number) {
    this.nodes = nodes;
    this.neighborhoods = new Neighborhoods(nodes.locations, radius);
  }

  /** Itself included. */
  around(node: number): Neighbor[] {
    const { locations, normals, weights } = this.nodes;
    const near: Neighbor[] = [];
    for (let at = this.neighborhoods.around(node) - 1; at >= 0; at--) {
      const other = this.neighborhoods.found[at];
      let [facing, height] = [0, 0];
      for (let axis = 0; axis < 3; axis++) {
        const [a, b] = [3 * node + axis, 3 * other + axis];
        facing += normals[a] * normals[b];
        height += ((locations[b] - locations[a]) * (normals[a] + normals[b])) / 2;
      }
      if (facing > SAME_PIECE || other === node)
        near.push({ node: other, weight: weights[other], height });
    }
    return near;
  }

  /** Metres: a robust standard deviation of the height between neighbours. */
  scatter(): number {
    const heights: number[] = [];
    for (let node = 0; node < this.nodes.count; node += Math.ceil(this.nodes.count / SAMPLES)) {
      for (const other of this.around(node))
        if (other.node !== node) heights.push(Math.abs(other.height));
    }
    return heights.length > 0 ? 1.48 * quantile(heights, 0.5) : 0;
  }
}
