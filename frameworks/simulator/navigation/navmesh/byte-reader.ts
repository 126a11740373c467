import { range } from '../../../geometry/scalar.js';
import type { Vec3 } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';

const MEND = 'Copy the file again, or build the navmesh from its scene.';

/** Metres from the origin. Single precision resolves a centimetre here. */
export const FARTHEST_COORDINATE = 1e5;

/** @param part the part of the file that makes no sense unless `holds` */
export function requireSound(holds: boolean, part: string): asserts holds {
  if (!holds) throw new InputError(`The navmesh is damaged, in ${part}. ${MEND}`);
}

/** Reads little-endian numbers one after another. */
export class ByteReader {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private at: number = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  uint8(): number {
    return this.view.getUint8(this.advance(1));
  }

  uint16(): number {
    return this.view.getUint16(this.advance(2), true);
  }

  int32(): number {
    return this.view.getInt32(this.advance(4), true);
  }

  float32(): number {
    return this.view.getFloat32(this.advance(4), true);
  }

  point(): Vec3 {
    const point: Vec3 = [this.float32(), this.float32(), this.float32()];
    const near = point.every((value) => Math.abs(value) <= FARTHEST_COORDINATE);
    requireSound(near, 'its coordinates');
    return point;
  }

  take(size: number): Uint8Array {
    return this.bytes.subarray(this.advance(size), this.at);
  }

  /** `count` records of `size` bytes each. `read` may leave a record's last bytes unread. */
  records<T>(count: number, size: number, read: (index: number) => T): T[] {
    const first = this.advance(count * size);
    const records = range(count).map((index) => {
      this.at = first + index * size;
      return read(index);
    });
    this.at = first + count * size;
    return records;
  }

  private advance(size: number): number {
    requireSound(size >= 0, 'the size of one of its parts');
    if (this.at + size > this.bytes.length) {
      const sizes = `${this.bytes.length} bytes where at least ${this.at + size} are needed`;
      throw new InputError(`The navmesh is cut short: it has ${sizes}. ${MEND}`);
    }
    this.at += size;
    return this.at - size;
  }
}
