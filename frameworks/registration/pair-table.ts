import { sharedBuffer } from '../memory/shared-buffer.js';
import { LOCATION, NORMAL } from './surfels.js';

/**
 * How often pairs of a model's points show each combination of three angles, given their distance:
 * that between their normals, and each normal's to the line through them. None depends on the pose.
 */
export interface PairTable {
  /** Metres of distance in each row. */
  readonly rowLength: number;
  /** Nats, never positive, in units of `NATS_PER_UNIT`. */
  readonly scores: Int8Array;
}

const ROWS = 20;
const ANGLES = 7;
const ROW_SIZE = ANGLES ** 3;
const NATS_PER_UNIT = 1 / 8;
/** The share of a row that any cell is credited with, so that one odd pair is not fatal. */
const MIN_SHARE = 1e-4;
/** A cell with this share is as likely as any: sensing is aimed, not spread evenly. */
const AMPLE_SHARE = 0.05;
const MAX_POINTS = 100;

/** By 64 × (cosine + 1). */
const ANGLE_BINS = Uint8Array.from({ length: 130 }, (_, at) =>
  Math.round((Math.acos(Math.min(1, (at + 0.5) / 64 - 1)) / Math.PI) * (ANGLES - 1)),
);
const angleBin = (cosine: number): number => ANGLE_BINS[(64 * (cosine + 1)) | 0];

/** A pair's distance and its cell in a row. Reused, so that nothing is allocated. */
export class PointPair {
  span: number = 0.5;
  cell: number = 0;

  /** The offsets are of two points that each have a location and then a normal. */
  measure(v: Float32Array | Float64Array, a: number, b: number): void {
    const x = v[b + LOCATION] - v[a + LOCATION];
    const y = v[b + LOCATION + 1] - v[a + LOCATION + 1];
    const z = v[b + LOCATION + 2] - v[a + LOCATION + 2];
    const m = a + NORMAL;
    const n = b + NORMAL;
    this.span = Math.sqrt(x * x + y * y + z * z) + 1e-9;
    const first = angleBin((v[m] * x + v[m + 1] * y + v[m + 2] * z) / this.span);
    const second = angleBin(-(v[n] * x + v[n + 1] * y + v[n + 2] * z) / this.span);
    const between = angleBin(v[m] * v[n] + v[m + 1] * v[n + 1] + v[m + 2] * v[n + 2]);
    this.cell = first + ANGLES * (second + ANGLES * between);
  }
}

export function pairScore({ rowLength, scores }: PairTable, { span, cell }: PointPair): number {
  const row = Math.min(ROWS - 1, (span / rowLength) | 0);
  return NATS_PER_UNIT * scores[ROW_SIZE * row + cell];
}

/**
 * @param seeds offsets into `surfels`
 * @param diameter metres; no two points are further apart
 */
export function buildPairTable(
  surfels: Float32Array,
  seeds: Int32Array,
  diameter: number,
  locationError: number,
): PairTable {
  // The last row is past the diameter, and stays empty for pairs that the model cannot span.
  const rowLength = Math.max(diameter / (ROWS - 3), 2 * locationError);
  let counts: Float32Array = new Float32Array(ROWS * ROW_SIZE);
  const pair = new PointPair();
  const stride = Math.max(1, seeds.length / MAX_POINTS);
  for (let a = 0; a < seeds.length; a += stride) {
    for (let b = 0; b < seeds.length; b++) {
      if (b === (a | 0)) continue;
      pair.measure(surfels, seeds[a | 0], seeds[b]);
      counts[ROW_SIZE * Math.min(ROWS - 1, (pair.span / rowLength) | 0) + pair.cell]++;
    }
  }
  // Seeds lie too far apart to show the shortest pairs, which see the surface as flat.
  counts[(ROW_SIZE - 1) / 2 - (ANGLES * ANGLES * (ANGLES - 1)) / 2] += seeds.length;
  for (const step of [1, ANGLES, ANGLES * ANGLES]) counts = blur(counts, step, ANGLES, 0.08);
  counts = blur(counts, ROW_SIZE, ROWS, 0.3);
  return { rowLength, scores: toScores(counts) };
}

/** Lends each cell `share` of its two neighbours along the axis that has this step and length. */
function blur(counts: Float32Array, step: number, length: number, share: number): Float32Array {
  const blurred = counts.slice();
  for (let at = 0; at < counts.length; at++) {
    if (counts[at] === 0) continue;
    const place = ((at / step) | 0) % length;
    if (place > 0) blurred[at - step] += share * counts[at];
    if (place < length - 1) blurred[at + step] += share * counts[at];
  }
  return blurred;
}

function toScores(counts: Float32Array): Int8Array {
  const units = (share: number): number =>
    Math.round(Math.log(Math.min(1, (share + MIN_SHARE) / AMPLE_SHARE)) / NATS_PER_UNIT);
  const scores = new Int8Array(sharedBuffer(counts.length)).fill(units(0));
  for (let first = 0; first < counts.length; first += ROW_SIZE) {
    let total = 0;
    for (let at = first; at < first + ROW_SIZE; at++) total += counts[at];
    for (let at = first; at < first + ROW_SIZE; at++)
      if (counts[at] > 0) scores[at] = units(counts[at] / total);
  }
  return scores;
}
