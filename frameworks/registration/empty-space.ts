import type { EmptyStretch } from '../cmp/goal-state.js';
import { length, scale, subtract } from '../geometry/vector.js';
import { nodeNear } from './cell-grid.js';
import type { SurfaceIndex } from './surface-index.js';
import { LOCATION, NORMAL } from './surfels.js';
import type { Hypotheses } from './hypotheses.js';
import { POSE_SIZE, TRANSLATION } from './packed-pose.js';

/** Nats lost by a hypothesis whose surface would certainly have blocked a line of sight. */
const BLOCKED_COST = 7;
/** A surface seen more obliquely than 70° may have been grazed. */
const MIN_FACING = 0.35;
/** A line is its origin, its unit direction and its length. */
const LINE_SIZE = 7;

/** The lines of sight that met nothing, and what they say against a hypothesis. */
export class EmptySpace {
  private readonly lines: number[] = [];
  /** The line in hand, in the model's frame: origin, direction, and two axes across it. */
  private readonly ray: Float64Array = new Float64Array(12);

  get count(): number {
    return this.lines.length / LINE_SIZE;
  }

  add({ from, to }: EmptyStretch): void {
    const span = subtract(to, from);
    const metres = length(span);
    if (metres > 0) this.lines.push(...from, ...scale(span, 1 / metres), metres);
  }

  /** From the lines numbered `first` and later. Never positive. */
  evidence(index: SurfaceIndex, hypotheses: Hypotheses, hypothesis: number, first: number): number {
    let evidence = 0;
    for (let line = first; line < this.count; line++)
      evidence -= BLOCKED_COST * this.blocked(index, hypotheses, hypothesis, line);
    return evidence;
  }

  /** In [0, 1]: how surely a hypothesis puts a surface across one of the lines. */
  blocked(index: SurfaceIndex, { poses: m }: Hypotheses, hypothesis: number, line: number): number {
    const { ray, lines: l } = this;
    const pose = POSE_SIZE * hypothesis;
    const at = LINE_SIZE * line;
    for (let row = 0, k = pose; row < 3; row++, k += 3) {
      ray[row] =
        m[k] * l[at] + m[k + 1] * l[at + 1] + m[k + 2] * l[at + 2] + m[pose + TRANSLATION + row];
      ray[row + 3] = m[k] * l[at + 3] + m[k + 1] * l[at + 4] + m[k + 2] * l[at + 5];
    }
    // The far end may be a noisy reading of the very surface that the hypothesis expects.
    return this.blockage(index, l[at + 6] - 3 * index.locationError);
  }

  /** It is 1 only if the model would stop the ray even were the pose slightly off. */
  private blockage(index: SurfaceIndex, metres: number): number {
    const { ray } = this;
    const { center, radius, grid, locationError, seedSpacing } = index;
    let closest = 0;
    for (let axis = 0; axis < 3; axis++) closest += (center[axis] - ray[axis]) * ray[3 + axis];
    const last = Math.min(metres, closest + radius + seedSpacing);
    const first = Math.max(2 * locationError, closest - radius - seedSpacing);
    for (let travel = first; travel < last; travel += 1.5 * grid.cellSize) {
      const hit = this.crossing(index, travel, 0, 0);
      if (!(hit > first && hit < last)) continue;
      this.setCrossAxes();
      const slack = 1.5 * locationError;
      let blocked = 0;
      for (let side = -slack; side < 2 * slack; side += 2 * slack) {
        blocked += +(this.crossing(index, hit, side, 0) < last);
        blocked += +(this.crossing(index, hit, 0, side) < last);
      }
      return (0.2 + 0.2 * blocked) ** 2;
    }
    return 0;
  }

  /** Where the ray, shifted across itself, meets the surfel nearest to `travel`; else Infinity. */
  private crossing(
    { grid, surfels: s, stride }: SurfaceIndex,
    travel: number,
    right: number,
    up: number,
  ): number {
    const { ray } = this;
    const x = ray[0] + travel * ray[3] + right * ray[6] + up * ray[9];
    const y = ray[1] + travel * ray[4] + right * ray[7] + up * ray[10];
    const z = ray[2] + travel * ray[5] + right * ray[8] + up * ray[11];
    const node = nodeNear(grid, x, y, z, -ray[3], -ray[4], -ray[5]);
    if (node < 0) return Infinity;
    const n = node * stride + NORMAL;
    const facing = -(s[n] * ray[3] + s[n + 1] * ray[4] + s[n + 2] * ray[5]);
    if (facing < MIN_FACING) return Infinity;
    const dx = x - s[node * stride + LOCATION];
    const dy = y - s[node * stride + LOCATION + 1];
    const dz = z - s[node * stride + LOCATION + 2];
    const ahead = (dx * s[n] + dy * s[n + 1] + dz * s[n + 2]) / facing;
    const square =
      (dx + ahead * ray[3]) ** 2 + (dy + ahead * ray[4]) ** 2 + (dz + ahead * ray[5]) ** 2;
    return square < grid.cellSize * grid.cellSize ? travel + ahead : Infinity;
  }

  private setCrossAxes(): void {
    const { ray } = this;
    const [x, y, z] = [ray[3], ray[4], ray[5]];
    const sign = z < 0 ? -1 : 1;
    const a = -1 / (sign + z);
    ray[6] = 1 + sign * x * x * a;
    ray[7] = sign * x * y * a;
    ray[8] = -sign * x; // prettier-ignore
    ray[9] = x * y * a;
    ray[10] = sign + y * y * a;
    ray[11] = -y; // prettier-ignore
  }
}
