import { WALK_STACK_SIZE } from './bvh.js';
import type { Surface } from './surface.js';

/** Finds the surface's nearest point without allocating. The fields hold the latest answer. */
export class ClosestPointSearch {
  readonly point: Float64Array = new Float64Array(3);
  triangle: number = 0;
  squaredDistance: number = Infinity;
  private readonly surface: Surface;
  private readonly target: Float64Array = new Float64Array(3);
  private readonly waiting: Int32Array = new Int32Array(WALK_STACK_SIZE);
  private readonly waitingGaps: Float64Array = new Float64Array(WALK_STACK_SIZE);

  constructor(surface: Surface) {
    this.surface = surface;
  }

  /** @param guess a triangle that is likely to be near. It changes only the time taken. */
  find(x: number, y: number, z: number, guess: number = 0): void {
    const { target, waiting, waitingGaps } = this;
    const { boxes, links } = this.surface;
    target[0] = x;
    target[1] = y;
    target[2] = z;
    this.squaredDistance = Infinity;
    this.tryTriangle(guess);
    waiting[0] = waitingGaps[0] = 0;
    for (let top = 1; top > 0;) {
      const node = waiting[--top];
      if (waitingGaps[top] >= this.squaredDistance) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      for (let triangle = first; triangle < first + count; triangle++) {
        if (triangle !== guess) this.tryTriangle(triangle);
      }
      if (count > 0) continue;
      const firstGap = squaredGap(boxes, first, x, y, z);
      const secondGap = squaredGap(boxes, first + 1, x, y, z);
      // The nearer child goes on top, to be searched first.
      const firstOnTop = firstGap < secondGap ? 1 : 0;
      waiting[top + firstOnTop] = first;
      waitingGaps[top + firstOnTop] = firstGap;
      waiting[top + 1 - firstOnTop] = first + 1;
      waitingGaps[top + 1 - firstOnTop] = secondGap;
      top += 2;
    }
  }

  /**
   * The nearest point is a + u·ab + v·ac, in whichever corner, edge or face region holds the
   * target.
   */
  // prettier-ignore
  private tryTriangle(triangle: number): void {
    const { vertices, corners } = this.surface;
    const { target, point } = this;
    const a = 3 * corners[3 * triangle];
    const b = 3 * corners[3 * triangle + 1];
    const c = 3 * corners[3 * triangle + 2];
    const ax = vertices[a], ay = vertices[a + 1], az = vertices[a + 2];
    const abx = vertices[b] - ax, aby = vertices[b + 1] - ay, abz = vertices[b + 2] - az;
    const acx = vertices[c] - ax, acy = vertices[c + 1] - ay, acz = vertices[c + 2] - az;
    const px = target[0] - ax, py = target[1] - ay, pz = target[2] - az;
    const bb = abx * abx + aby * aby + abz * abz;
    const bc = abx * acx + aby * acy + abz * acz;
    const cc = acx * acx + acy * acy + acz * acz;
    const pb = abx * px + aby * py + abz * pz;
    const pc = acx * px + acy * py + acz * pz;
    const determinant = bb * cc - bc * bc;
    let u = cc * pb - bc * pc;
    let v = bb * pc - bc * pb;
    if (u > 0 && v > 0 && u + v < determinant) {
      u /= determinant;
      v /= determinant;
    } else if (v <= 0 && pb > 0 && pb < bb) {
      u = pb / bb;
      v = 0;
    } else if (u <= 0 && pc > 0 && pc < cc) {
      u = 0;
      v = pc / cc;
    } else if (pb <= 0 && pc <= 0) {
      u = v = 0;
    } else {
      v = Math.min(1, Math.max(0, (pc - pb + bb - bc) / (bb - 2 * bc + cc)));
      u = 1 - v;
    }
    const dx = u * abx + v * acx - px;
    const dy = u * aby + v * acy - py;
    const dz = u * abz + v * acz - pz;
    const squaredDistance = dx * dx + dy * dy + dz * dz;
    if (!(squaredDistance < this.squaredDistance)) return;
    this.squaredDistance = squaredDistance;
    this.triangle = triangle;
    point[0] = target[0] + dx;
    point[1] = target[1] + dy;
    point[2] = target[2] + dz;
  }
}

function squaredGap(boxes: Float32Array, node: number, x: number, y: number, z: number): number {
  const dx = Math.abs(x - boxes[6 * node]) - boxes[6 * node + 3];
  const dy = Math.abs(y - boxes[6 * node + 1]) - boxes[6 * node + 4];
  const dz = Math.abs(z - boxes[6 * node + 2]) - boxes[6 * node + 5];
  // d + |d| is twice the positive part of d, without a branch.
  return ((dx + Math.abs(dx)) ** 2 + (dy + Math.abs(dy)) ** 2 + (dz + Math.abs(dz)) ** 2) / 4;
}
