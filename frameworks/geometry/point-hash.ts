import type { Vec3 } from './vector.js';

const BUCKETS = 1 << 15;

/** A growing set of points that finds those near a place. Points are numbered as they are added. */
export class PointHash {
  private readonly radius: number;
  private readonly coordinates: number[] = [];
  /** Each bucket is a linked list: its newest point, then each point's predecessor, down to −1. */
  private readonly newest: Int32Array = new Int32Array(BUCKETS).fill(-1);
  private readonly previous: number[] = [];

  /** @param radius how far {@link near} looks, in metres */
  constructor(radius: number) {
    this.radius = radius;
  }

  add([x, y, z]: Vec3): number {
    const width = 2 * this.radius;
    const bucket = bucketOf(Math.floor(x / width), Math.floor(y / width), Math.floor(z / width));
    const id = this.previous.length;
    this.coordinates.push(x, y, z);
    this.previous.push(this.newest[bucket]);
    this.newest[bucket] = id;
    return id;
  }

  /** The points within the radius, in no particular order. */
  near([x, y, z]: Vec3): number[] {
    const { coordinates, radius } = this;
    // Cells are two radii wide, so the ball touches two of them along each axis.
    const i = Math.floor(x / (2 * radius) - 0.5);
    const j = Math.floor(y / (2 * radius) - 0.5);
    const k = Math.floor(z / (2 * radius) - 0.5);
    const found: number[] = [];
    for (let corner = 0; corner < 8; corner++) {
      const bucket = bucketOf(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2));
      for (let id = this.newest[bucket]; id >= 0; id = this.previous[id]) {
        const dx = coordinates[3 * id] - x;
        const dy = coordinates[3 * id + 1] - y;
        const dz = coordinates[3 * id + 2] - z;
        if (dx * dx + dy * dy + dz * dz <= radius * radius) found.push(id);
      }
    }
    return found;
  }
}

/** Space repeats every 32 cells, so neighbouring cells never share a bucket. */
function bucketOf(i: number, j: number, k: number): number {
  return (i & 31) | ((j & 31) << 5) | ((k & 31) << 10);
}
