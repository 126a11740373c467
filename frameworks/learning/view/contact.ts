import { nodeNear } from '../../registration/cell-grid.js';
import type { Placement } from './pair-votes.js';
import type { Points } from './points.js';
import type { Shell } from './shell.js';

/** In spacings: how far along the surface a model's point speaks for. */
const COVER = 1.1;

/** How one point that was seen sits on a placed model. Reused, so that nothing is allocated. */
export class Contact {
  /** In the model's frame. */
  readonly location: Float64Array = new Float64Array(3);
  /** The model's point that it was compared with. */
  node: number = 0;
  /** The cosine between their normals. */
  facing: number = 0.5;
  /** Metres off the surface. */
  height: number = 0.5;
  /** Metres past the surface's edge, and the unit direction of that if there are any. */
  overhang: number = 0.5;
  readonly aside: Float64Array = new Float64Array(3);

  /** Returns false if the model has no surface nearby that faces the point's way. */
  measure(
    shell: Shell,
    m: Placement,
    { locations: p, normals: n }: Points,
    point: number,
  ): boolean {
    const at = 3 * point;
    const x = m[0] * p[at] + m[1] * p[at + 1] + m[2] * p[at + 2] + m[9];
    const y = m[3] * p[at] + m[4] * p[at + 1] + m[5] * p[at + 2] + m[10];
    const z = m[6] * p[at] + m[7] * p[at + 1] + m[8] * p[at + 2] + m[11];
    const nx = m[0] * n[at] + m[1] * n[at + 1] + m[2] * n[at + 2];
    const ny = m[3] * n[at] + m[4] * n[at + 1] + m[5] * n[at + 2];
    const nz = m[6] * n[at] + m[7] * n[at + 1] + m[8] * n[at + 2];
    const node = nodeNear(shell.grid, x, y, z, nx, ny, nz);
    if (node < 0) return false;
    const { locations, normals } = shell;
    const dx = x - locations[3 * node], dy = y - locations[3 * node + 1], dz = z - locations[3 * node + 2]; // prettier-ignore
    const mx = normals[3 * node], my = normals[3 * node + 1], mz = normals[3 * node + 2]; // prettier-ignore
    const above = dx * mx + dy * my + dz * mz;
    const along = Math.sqrt(Math.max(0, dx * dx + dy * dy + dz * dz - above * above));
    this.node = node;
    this.facing = nx * mx + ny * my + nz * mz;
    // A chord of a curved surface is at right angles to the mean of the normals at its ends.
    this.height = (above + dx * nx + dy * ny + dz * nz) / 2;
    this.overhang = Math.max(0, along - COVER * shell.spacing);
    this.location[0] = x;
    this.location[1] = y;
    this.location[2] = z;
    if (this.overhang === 0) return true;
    this.aside[0] = (dx - above * mx) / along;
    this.aside[1] = (dy - above * my) / along;
    this.aside[2] = (dz - above * mz) / along;
    return true;
  }
}
