import { cross, dot, length, scale, subtract, tangent, type Vec3 } from '../geometry/vector.js';
import type { SurfaceIndex } from './surface-index.js';
import { LOCATION, NORMAL } from './surfels.js';
import { Hypotheses } from './hypotheses.js';
import { featureSquare } from './reading-fit.js';
import type { Readings } from './readings.js';

/** A seed whose features are further than this from a reading's, in variances, is not tried. */
const FEATURE_GATE = 13;
/** Radians by which a seed's normal may differ from that of a place it stands for. */
const NORMAL_SLACK = 0.36;

/** The least and the greatest cosine of an angle that is within `slack` of another. */
function cosineBounds(cosine: number, slack: number): [number, number] {
  const angle = Math.acos(Math.max(-1, Math.min(1, cosine)));
  return [
    angle + slack > Math.PI ? -2 : Math.cos(angle + slack),
    angle < slack ? 2 : Math.cos(angle - slack),
  ];
}

/**
 * Proposes the poses under which two readings both lie on a model. Their distance and the angles
 * of their normals do not depend on the pose, so each pair of seeds that shares them gives one.
 */
export class PairProposer {
  /** Holds the pose just proposed, as its hypothesis 0. */
  readonly proposal: Hypotheses = new Hypotheses(1);
  private readonly readings: Readings;
  private readonly pair: readonly [number, number];
  private readonly span: number;
  private readonly middle: Vec3;
  /** Rows of a body-frame basis whose first axis runs from the first reading to the second. */
  private readonly basis: readonly [Vec3, Vec3, Vec3];
  /** Each reading's normal in that basis. */
  private readonly normals: readonly [Vec3, Vec3];

  constructor(readings: Readings, first: number, second: number) {
    const [from, to] = [readings.location(first), readings.location(second)];
    const line = subtract(to, from);
    this.readings = readings;
    this.pair = [first, second];
    this.span = length(line);
    this.middle = subtract(to, scale(line, 0.5));
    const along = this.span > 0 ? scale(line, 1 / this.span) : tangent(readings.normal(first));
    const across = tangent(along);
    const basis = [along, across, cross(along, across)] as const;
    const inBasis = (v: Vec3): Vec3 => [dot(basis[0], v), dot(basis[1], v), dot(basis[2], v)];
    this.basis = basis;
    this.normals = [inBasis(readings.normal(first)), inBasis(readings.normal(second))];
  }

  /** Calls `consider` with each pose in `proposal`. Seeds are in no order, so stopping early is a fair sample. */
  propose(index: SurfaceIndex, consider: () => void, most: number = Infinity): void {
    let proposed = 0;
    const slack = 0.5 * index.seedSpacing + 1.5 * index.locationError;
    if (this.span - slack > 2 * index.radius) return;
    const firsts = this.resembling(index, this.pair[0]);
    const seconds = firsts.length > 0 ? this.resembling(index, this.pair[1]) : firsts;
    const shortest = Math.max(this.span - slack, 1e-6) ** 2;
    const longest = (this.span + slack) ** 2;
    const lineSlack = NORMAL_SLACK * 0.8 + Math.min(0.6, (index.locationError * 2) / this.span);
    const [lowBoth, highBoth] = cosineBounds(dot(...this.normals), NORMAL_SLACK);
    const [lowFirst, highFirst] = cosineBounds(this.normals[0][0], lineSlack);
    const [lowSecond, highSecond] = cosineBounds(this.normals[1][0], lineSlack);
    for (let a = 0; a < firsts.length && proposed < most; a += 6) {
      const x = firsts[a], y = firsts[a + 1], z = firsts[a + 2]; // prettier-ignore
      const nx = firsts[a + 3], ny = firsts[a + 4], nz = firsts[a + 5]; // prettier-ignore
      for (let b = 0; b < seconds.length; b += 6) {
        const dx = seconds[b] - x, dy = seconds[b + 1] - y, dz = seconds[b + 2] - z; // prettier-ignore
        const square = dx * dx + dy * dy + dz * dz;
        const both = nx * seconds[b + 3] + ny * seconds[b + 4] + nz * seconds[b + 5];
        // One rarely taken branch instead of four that the processor cannot predict.
        if (!(+(square > shortest) & +(square < longest) & +(both > lowBoth) & +(both < highBoth)))
          continue;
        const perMetre = 1 / Math.sqrt(square);
        const first = (nx * dx + ny * dy + nz * dz) * perMetre;
        const second = (seconds[b + 3] * dx + seconds[b + 4] * dy + seconds[b + 5] * dz) * perMetre;
        if (first < lowFirst || first > highFirst || second < lowSecond || second > highSecond)
          continue;
        if (!this.align(firsts, a, seconds, b, perMetre)) continue;
        proposed++;
        consider();
      }
    }
  }

  /** The location and normal of each seed whose features could have given the reading. */
  private resembling({ seeds, surfels }: SurfaceIndex, reading: number): Float64Array {
    const points = new Float64Array(6 * seeds.length);
    let end = 0;
    for (const at of seeds) {
      if (featureSquare(surfels, at, this.readings, reading) > FEATURE_GATE) continue;
      for (let axis = 0; axis < 3; axis++) {
        points[end + axis] = surfels[at + LOCATION + axis];
        points[end + 3 + axis] = surfels[at + NORMAL + axis];
      }
      end += 6;
    }
    return points.subarray(0, end);
  }

  /**
   * Lays the readings' line on the seeds' line, and turns about it until the normals agree best.
   * Returns false if they lean different ways round it, as they do on a mirror image.
   */
  private align(
    firsts: Float64Array,
    a: number,
    seconds: Float64Array,
    b: number,
    perMetre: number,
  ): boolean {
    const { basis, middle, normals } = this;
    const ex = (seconds[b] - firsts[a]) * perMetre;
    const ey = (seconds[b + 1] - firsts[a + 1]) * perMetre;
    const ez = (seconds[b + 2] - firsts[a + 2]) * perMetre;
    // The model-frame image f of the basis's second axis: Σ n₂·(m − (m·e)e) + n₃·(m × e).
    const [, firstY, firstZ] = normals[0];
    const [, secondY, secondZ] = normals[1];
    const px = firstY * firsts[a + 3] + secondY * seconds[b + 3];
    const py = firstY * firsts[a + 4] + secondY * seconds[b + 4];
    const pz = firstY * firsts[a + 5] + secondY * seconds[b + 5];
    const qx = firstZ * firsts[a + 3] + secondZ * seconds[b + 3];
    const qy = firstZ * firsts[a + 4] + secondZ * seconds[b + 4];
    const qz = firstZ * firsts[a + 5] + secondZ * seconds[b + 5];
    const along = px * ex + py * ey + pz * ez;
    let fx = px - along * ex + qy * ez - qz * ey;
    let fy = py - along * ey + qz * ex - qx * ez;
    let fz = pz - along * ez + qx * ey - qy * ex;
    const agreement = Math.sqrt(fx * fx + fy * fy + fz * fz);
    const perfect = 2 - normals[0][0] ** 2 - normals[1][0] ** 2;
    if (!(agreement > 0.7 * perfect - 0.1 && agreement > 1e-9)) return false;
    fx /= agreement;
    fy /= agreement;
    fz /= agreement; // prettier-ignore
    const gx = ey * fz - ez * fy, gy = ez * fx - ex * fz, gz = ex * fy - ey * fx; // prettier-ignore
    const pose = this.proposal.poses;
    for (let k = 0; k < 3; k++) {
      pose[k] = ex * basis[0][k] + fx * basis[1][k] + gx * basis[2][k];
      pose[3 + k] = ey * basis[0][k] + fy * basis[1][k] + gy * basis[2][k];
      pose[6 + k] = ez * basis[0][k] + fz * basis[1][k] + gz * basis[2][k];
    }
    for (let row = 0, k = 0; row < 3; row++, k += 3) {
      const turned = pose[k] * middle[0] + pose[k + 1] * middle[1] + pose[k + 2] * middle[2];
      pose[9 + row] = (firsts[a + row] + seconds[b + row]) / 2 - turned;
    }
    return true;
  }
}
