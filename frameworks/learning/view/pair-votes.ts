import { cross, tangent, vectorAt } from '../../geometry/vector.js';
import type { Points, Sighting } from './points.js';
import type { Shell } from './shell.js';
import { tintAgreement } from './tints.js';

/*
 * Seen from one oriented point, another has a distance from its normal, a height along it, and a
 * lean, none of which depends on the pose; and a bearing about the normal, which does. So each
 * pair of readings votes for the model points and turns that would explain it.
 */
const BEARINGS = 32;
/** Bins of the other normal's lean along each of two axes. */
const LEANS = 5;
/** Surfaces that face further apart than this cosine are seldom seen together. */
const MIN_FACING = -0.4;

/** A rigid transform from the body to a model: a rotation matrix, row by row, then a translation. */
export type Placement = Float64Array;

/** A model's pairs of points, sorted by their bin. */
interface PairTable {
  readonly step: number;
  readonly steps: number;
  readonly starts: Int32Array;
  /** The first point × 2¹⁶ + the second × BEARINGS + the bearing. */
  readonly entries: Int32Array;
  readonly bases: Float32Array;
}

const MAX_POINTS = 2 ** 16 / BEARINGS;
const tables = new WeakMap<Shell, PairTable>();

/** Built on first use. */
export function pairTableOf(shell: Shell): PairTable {
  const table = tables.get(shell) ?? buildTable(shell);
  tables.set(shell, table);
  return table;
}

/** Finds the placements of one model that most pairs of readings agree on. */
export class PairVoter {
  private readonly seen: Sighting;
  private readonly bases: Float32Array;
  private readonly codes: Int32Array;

  constructor(seen: Sighting) {
    this.seen = seen;
    this.bases = basesOf(seen);
    this.codes = new Int32Array(seen.count);
  }

  /** The best `each` placements for each of the anchors, which are readings. */
  propose(shell: Shell, anchors: readonly number[], each: number): Placement[] {
    const { seen } = this;
    const table = pairTableOf(shell);
    const count = Math.min(shell.count, MAX_POINTS);
    const likeness = new Float32Array(seen.count * count);
    for (let reading = 0; reading < seen.count; reading++)
      for (let point = 0; point < count; point++)
        likeness[reading * count + point] =
          (0.3 + tintAgreement(seen.tints, reading, shell.tints, point, 0)) *
          (reading < seen.certain ? 1 : 0.6);
    const votes = new Float32Array(count * BEARINGS);
    return anchors.flatMap((anchor) => {
      describePairs(seen, this.bases, anchor, table, this.codes);
      castVotes(votes.fill(0), table, this.codes, likeness);
      return peaks(votes, likeness.subarray(anchor * count), each).map((peak) =>
        this.placement(anchor, shell, table, peak),
      );
    });
  }

  /** Lays the anchor on a model point, and turns it about their normal. */
  private placement(anchor: number, shell: Shell, { bases }: PairTable, peak: number): Placement {
    const point = Math.floor(peak / BEARINGS);
    const turn = (2 * Math.PI * ((peak % BEARINGS) + 0.5)) / BEARINGS;
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const m = new Float64Array(12);
    for (let row = 0; row < 3; row++) {
      const u = bases[9 * point + row], v = bases[9 * point + 3 + row], n = bases[9 * point + 6 + row]; // prettier-ignore
      m[9 + row] = shell.locations[3 * point + row];
      for (let column = 0, at = 9 * anchor; column < 3; column++, at++) {
        m[3 * row + column] =
          (cos * u + sin * v) * this.bases[at] +
          (cos * v - sin * u) * this.bases[at + 3] +
          n * this.bases[at + 6];
        m[9 + row] -= m[3 * row + column] * this.seen.locations[3 * anchor + column];
      }
    }
    return m;
  }
}

function castVotes(
  votes: Float32Array,
  { starts, entries }: PairTable,
  codes: Int32Array,
  likeness: Float32Array,
): void {
  const count = votes.length / BEARINGS;
  for (let reading = 0; reading < codes.length; reading++) {
    if (codes[reading] < 0) continue;
    const bin = codes[reading] >> 5;
    const bearing = codes[reading] & 31;
    const row = reading * count;
    for (let at = starts[bin], end = starts[bin + 1]; at < end; at++) {
      const entry = entries[at];
      votes[((entry >> 16) << 5) | ((entry - bearing) & 31)] +=
        likeness[row + ((entry & 0xffff) >> 5)];
    }
  }
}

/** Each model point's best two neighbouring turns, weighed by its likeness to the anchor. */
function peaks(votes: Float32Array, likeness: Float32Array, wanted: number): number[] {
  const found: { peak: number; worth: number }[] = [];
  let bar = 0;
  for (let point = 0; point * BEARINGS < votes.length; point++) {
    const first = point * BEARINGS;
    let peak = 0, most = 0; // prettier-ignore
    for (let turn = 0; turn < BEARINGS; turn++) {
      const sum = votes[first + turn] + votes[first + ((turn + 1) & 31)];
      if (sum <= most) continue;
      most = sum;
      peak = first + turn;
    }
    const worth = most * (1 + likeness[point]);
    if (worth <= bar) continue;
    let rank = found.length;
    while (rank > 0 && found[rank - 1].worth < worth) rank--;
    found.splice(rank, 0, { peak, worth });
    if (found.length > wanted) bar = found.pop()?.worth ?? 0;
  }
  return found.map(({ peak }) => peak);
}

function buildTable(shell: Shell): PairTable {
  const count = Math.min(shell.count, MAX_POINTS);
  const step = Math.max(shell.spacing, shell.diagonal / 32);
  const steps = Math.ceil(shell.diagonal / step) + 1;
  const bases = basesOf(shell);
  const codes = new Int32Array(count * count);
  const starts = new Int32Array(2 * steps * steps * LEANS * LEANS + 1);
  for (let first = 0; first < count; first++)
    describePairs(
      shell,
      bases,
      first,
      { step, steps },
      codes.subarray(first * count, (first + 1) * count),
    );
  for (let pair = 0; pair < codes.length; pair++) if (codes[pair] >= 0) starts[codes[pair] >> 5]++;
  for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
  const entries = new Int32Array(starts[starts.length - 1]);
  for (let first = 0, pair = 0; first < count; first++)
    for (let second = 0; second < count; second++, pair++)
      if (codes[pair] >= 0)
        entries[--starts[codes[pair] >> 5]] = (first << 16) | (second << 5) | (codes[pair] & 31);
  return { step, steps, starts, entries, bases };
}

/** Two tangents and the normal of each point. */
function basesOf({ count, normals }: Points): Float32Array {
  const bases = new Float32Array(9 * count);
  for (let point = 0; point < count; point++) {
    const normal = vectorAt(normals, 3 * point);
    const first = tangent(normal);
    bases.set(first, 9 * point);
    bases.set(cross(normal, first), 9 * point + 3);
    bases.set(normal, 9 * point + 6);
  }
  return bases;
}

/** Writes bin × BEARINGS + bearing for each point as seen from `first`, or −1 if it has no bin. */
function describePairs(
  { locations: p, normals: n }: Points,
  bases: Float32Array,
  first: number,
  { step, steps }: Pick<PairTable, 'step' | 'steps'>,
  codes: Int32Array,
): void {
  const b = 9 * first;
  const ux = bases[b], uy = bases[b + 1], uz = bases[b + 2]; // prettier-ignore
  const vx = bases[b + 3], vy = bases[b + 4], vz = bases[b + 5]; // prettier-ignore
  const wx = bases[b + 6], wy = bases[b + 7], wz = bases[b + 8]; // prettier-ignore
  for (let second = 0, at = 0; second < codes.length; second++, at += 3) {
    codes[second] = -1;
    if (n[at] * wx + n[at + 1] * wy + n[at + 2] * wz < MIN_FACING) continue;
    const dx = p[at] - p[3 * first], dy = p[at + 1] - p[3 * first + 1], dz = p[at + 2] - p[3 * first + 2]; // prettier-ignore
    const u = dx * ux + dy * uy + dz * uz;
    const v = dx * vx + dy * vy + dz * vz;
    const radius = Math.sqrt(u * u + v * v);
    const ring = (radius / step + 0.5) | 0;
    const layer = Math.floor((dx * wx + dy * wy + dz * wz) / step + 0.5) + steps;
    if (ring === 0 || ring >= steps || layer < 0 || layer >= 2 * steps) continue;
    const leanU = n[at] * ux + n[at + 1] * uy + n[at + 2] * uz;
    const leanV = n[at] * vx + n[at + 1] * vy + n[at + 2] * vz;
    const perLean = (0.49 * LEANS) / radius;
    const outward = ((leanU * u + leanV * v) * perLean + LEANS / 2) | 0;
    const sideways = ((leanV * u - leanU * v) * perLean + LEANS / 2) | 0;
    const bin = ((ring * 2 * steps + layer) * LEANS + outward) * LEANS + sideways;
    codes[second] = (bin << 5) | bearingOf(u / radius, v / radius);
  }
}

/** Of a unit vector. A cubic is near enough to the arcsine within 45° of an axis. */
function bearingOf(cos: number, sin: number): number {
  const steep = Math.abs(sin) > Math.abs(cos);
  const across = steep ? (sin > 0 ? -cos : cos) : cos > 0 ? sin : -sin;
  const quarters = steep ? (sin > 0 ? 1 : 3) : cos > 0 ? 4 : 2;
  const turns = quarters / 4 + (across * (1 + 0.22 * across * across)) / (2 * Math.PI);
  return (turns * BEARINGS) & 31;
}
