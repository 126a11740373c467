import { boundsOf } from '../geometry/vector.js';

const MAX_BINS_PER_SIDE = 64;

/** Finds the points near each of a fixed set of points, without allocating. */
export class Neighborhoods {
  /** The answer of the last {@link around}. */
  readonly found: Int32Array;
  private readonly points: Float32Array;
  private readonly radius: number;
  private readonly binOf: Int32Array;
  /** Points sorted by bin, and where each bin starts among them. */
  private readonly sorted: Int32Array;
  private readonly starts: Int32Array;
  private readonly rowStride: number;
  private readonly layerStride: number;

  constructor(points: Float32Array, radius: number) {
    const count = points.length / 3;
    const { min, max } = boundsOf(points);
    const sides = max.map((value, axis) => value - min[axis]);
    const width = Math.max(radius, Math.max(...sides) / MAX_BINS_PER_SIDE);
    // An empty bin on every side spares the search its bounds checks.
    const [columns, rows, layers] = sides.map((side) => Math.floor(side / width) + 3);
    const along = (point: number, axis: number): number =>
      Math.floor((points[3 * point + axis] - min[axis]) / width) + 1;
    this.points = points;
    this.radius = radius;
    this.rowStride = columns;
    this.layerStride = columns * rows;
    this.found = new Int32Array(count);
    this.binOf = new Int32Array(count);
    this.sorted = new Int32Array(count);
    this.starts = new Int32Array(columns * rows * layers + 1);
    for (let point = 0; point < count; point++) {
      this.binOf[point] = along(point, 0) + columns * (along(point, 1) + rows * along(point, 2));
      this.starts[this.binOf[point]]++;
    }
    for (let bin = 1; bin < this.starts.length; bin++) this.starts[bin] += this.starts[bin - 1];
    for (let point = count - 1; point >= 0; point--) {
      this.sorted[--this.starts[this.binOf[point]]] = point;
    }
  }

  /** Puts the points within the radius, itself included, into `found`, and returns their number. */
  around(point: number): number {
    const { points, sorted, starts, found } = this;
    const x = points[3 * point];
    const y = points[3 * point + 1];
    const z = points[3 * point + 2];
    const limit = this.radius * this.radius;
    let count = 0;
    for (let layer = -1; layer <= 1; layer++) {
      for (let row = -1; row <= 1; row++) {
        const bin = this.binOf[point] + layer * this.layerStride + row * this.rowStride;
        for (let at = starts[bin - 1], end = starts[bin + 2]; at < end; at++) {
          const other = sorted[at];
          const dx = points[3 * other] - x;
          const dy = points[3 * other + 1] - y;
          const dz = points[3 * other + 2] - z;
          if (dx * dx + dy * dy + dz * dz <= limit) found[count++] = other;
        }
      }
    }
    return count;
  }
}

/** The typical distance between neighbouring points on a surface, from a sample of them. */
export function typicalSpacing(points: Float32Array): number {
  const count = points.length / 3;
  const gaps: number[] = [];
  const stride = Math.ceil(count / 48);
  for (let point = 0; point < count; point += stride) {
    // The fourth nearest, since one close pair says little about the holes between points.
    const nearest = [Infinity, Infinity, Infinity, Infinity];
    for (let other = 0; other < count; other++) {
      const dx = points[3 * other] - points[3 * point];
      const dy = points[3 * other + 1] - points[3 * point + 1];
      const dz = points[3 * other + 2] - points[3 * point + 2];
      const square = dx * dx + dy * dy + dz * dz;
      if (square >= nearest[3] || other === point) continue;
      let rank = 3;
      for (; rank > 0 && nearest[rank - 1] > square; rank--) nearest[rank] = nearest[rank - 1];
      nearest[rank] = square;
    }
    gaps.push(Math.sqrt(nearest.findLast(Number.isFinite) ?? 0));
  }
  return 0.85 * gaps.sort((a, b) => a - b)[gaps.length >> 1];
}
