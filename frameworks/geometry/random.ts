import { unitQuaternion, type Quaternion } from './rotation.js';
import { normalize, type Vec3 } from './vector.js';

/**
 * Seeded random numbers (the sfc32 generator). A stream is named by a path such as
 * (seed, episode, component), so what it gives never depends on what else has run.
 */
export class Random {
  private readonly path: readonly (string | number)[];
  private readonly words: Int32Array;
  private spareNormal: number = NaN;

  constructor(...path: readonly (string | number)[]) {
    this.path = path;
    const name = JSON.stringify(path);
    this.words = Int32Array.from([1, 2, 3, 4], (salt) => hash(name, salt));
    for (let round = 0; round < 12; round++) this.next();
  }

  /** An independent stream. Forking draws nothing from this one. */
  fork(...path: readonly (string | number)[]): Random {
    return new Random(...this.path, ...path);
  }

  /** Uniform in [0, 1). */
  next(): number {
    const words = this.words;
    const result = (words[0] + words[1] + ++words[3]) | 0;
    words[0] = words[1] ^ (words[1] >>> 9);
    words[1] = words[2] + (words[2] << 3);
    words[2] = ((words[2] << 21) | (words[2] >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  uniform(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** One of 0, 1, …, count − 1. */
  index(count: number): number {
    return Math.floor(this.next() * count);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.index(items.length)];
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Gaussian with mean 0, by the polar method. */
  normal(deviation: number = 1): number {
    const spare = this.spareNormal;
    this.spareNormal = NaN;
    if (!Number.isNaN(spare)) return spare * deviation;
    for (;;) {
      const u = 2 * this.next() - 1;
      const v = 2 * this.next() - 1;
      const square = u * u + v * v;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = v * factor;
      return u * factor * deviation;
    }
  }

  normalVector(deviation: number = 1): Vec3 {
    return [this.normal(deviation), this.normal(deviation), this.normal(deviation)];
  }

  direction(): Vec3 {
    return normalize(this.normalVector());
  }

  /** Uniform over all rotations. */
  rotation(): Quaternion {
    return unitQuaternion(this.normal(), this.normal(), this.normal(), this.normal());
  }
}

function hash(text: string, salt: number): number {
  let value = Math.imul(salt, 0x9e3779b9);
  for (let at = 0; at < text.length; at++) {
    value = Math.imul(value ^ text.charCodeAt(at), 0x85ebca6b);
    value ^= value >>> 13;
  }
  return value;
}
