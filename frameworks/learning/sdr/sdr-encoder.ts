import { overlap } from '../../cmp/object-id.js';
import { dequantize, initialVector, largestEntries, quantize } from './dense-code.js';
import type { PairTarget } from './target-overlaps.js';

export interface EncoderOptions {
  readonly length: number;
  readonly onBits: number;
  readonly learningRate: number;
  readonly maxIterations: number;
  /** In [0, 1]: the share of each update that an older object's vector refuses. */
  readonly stability: number;
}

export interface EncodedObject {
  readonly name: string;
  readonly vector: Int16Array;
  /** Whether objects have been added since this one. */
  readonly older: boolean;
}

export interface TrainingReport {
  readonly iterations: number;
  /** The root mean square of target minus overlap, in bits. */
  readonly errorBefore: number;
  readonly errorAfter: number;
}

interface Pair {
  readonly a: number;
  readonly b: number;
  readonly target: number;
}

/** Training stops at this error in bits, or after this many iterations without a new best. */
const CLOSE_ENOUGH = 0.5;
const PATIENCE = 12;
/** The largest share of the way to its partners that a vector moves in one iteration. */
const LONGEST_STEP = 0.25;

/** Gives each object a real vector whose largest entries are its SDR, and fits them to overlaps. */
export class SdrEncoder {
  private readonly options: EncoderOptions;
  private encoded: readonly EncodedObject[];
  private readonly codes: Map<string, readonly number[]> = new Map();

  constructor(options: EncoderOptions, objects: readonly EncodedObject[] = []) {
    this.options = options;
    this.encoded = objects;
  }

  get objects(): readonly EncodedObject[] {
    return this.encoded;
  }

  /** The rising numbers of the on-bits. An object that was never added has those it would start with. */
  sdrOf(object: string): readonly number[] {
    const { length, onBits } = this.options;
    let code = this.codes.get(object);
    if (code) return code;
    const vector = this.encoded.find(({ name }) => name === object)?.vector;
    code = largestEntries(vector ?? initialVector(object, length), onBits);
    this.codes.set(object, code);
    return code;
  }

  /** Adds the objects that it lacks, and drops those that are not named. */
  setObjects(names: ReadonlySet<string>): void {
    const kept = this.encoded.filter(({ name }) => names.has(name));
    const known = new Set(kept.map(({ name }) => name));
    const added = [...names]
      .filter((name) => !known.has(name))
      .map((name) => ({ name, vector: initialVector(name, this.options.length), older: false }));
    this.encoded = [
      ...kept.map((object) => ({ ...object, older: object.older || added.length > 0 })),
      ...added,
    ];
    this.codes.clear();
  }

  /** Keeps the best codes that it met. Targets that name other objects are ignored. */
  train(targets: readonly PairTarget[]): TrainingReport {
    const pairs = this.numbered(targets);
    let vectors = this.encoded.map(({ vector }) => dequantize(vector));
    let errors = this.errorsOf(vectors, pairs);
    const errorBefore = rootMeanSquare(errors);
    let best = { vectors, error: errorBefore, iteration: 0 };
    let iterations = 0;
    while (iterations < this.options.maxIterations && best.error > CLOSE_ENOUGH) {
      if (iterations - best.iteration >= PATIENCE) break;
      iterations++;
      vectors = this.updated(vectors, pairs, errors);
      errors = this.errorsOf(vectors, pairs);
      const error = rootMeanSquare(errors);
      if (error < best.error) best = { vectors, error, iteration: iterations };
    }
    this.encoded = this.encoded.map((each, at) => ({
      ...each,
      vector: quantize(best.vectors[at]),
    }));
    this.codes.clear();
    return { iterations, errorBefore, errorAfter: best.error };
  }

  private numbered(targets: readonly PairTarget[]): Pair[] {
    const numbers = new Map(this.encoded.map(({ name }, at) => [name, at]));
    return targets.flatMap(({ objects, overlap: target }) => {
      const [a, b] = objects.map((name) => numbers.get(name));
      return a === undefined || b === undefined ? [] : [{ a, b, target: Math.round(target) }];
    });
  }

  private errorsOf(vectors: readonly Float32Array[], pairs: readonly Pair[]): number[] {
    const codes = vectors.map((vector) => largestEntries(vector, this.options.onBits));
    return pairs.map(({ a, b, target }) => target - overlap(codes[a], codes[b]));
  }

  /** Too little overlap draws two vectors together, and too much drives them apart. */
  private updated(
    vectors: readonly Float32Array[],
    pairs: readonly Pair[],
    errors: readonly number[],
  ): Float32Array[] {
    const { learningRate, stability } = this.options;
    const pulls = vectors.map((): Pull[] => []);
    pairs.forEach(({ a, b }, at) => {
      if (errors[at] === 0) return;
      pulls[a].push({ towards: vectors[b], strength: 2 * learningRate * errors[at] });
      pulls[b].push({ towards: vectors[a], strength: 2 * learningRate * errors[at] });
    });
    return vectors.map((vector, at) => {
      const freedom = this.encoded[at].older ? 1 - stability : 1;
      return freedom === 0 || pulls[at].length === 0 ? vector : pulled(vector, pulls[at], freedom);
    });
  }
}

interface Pull {
  readonly towards: Float32Array;
  readonly strength: number;
}

/** The step is limited and the result rescaled, or many partners would make it overshoot and grow. */
function pulled(vector: Float32Array, pulls: readonly Pull[], freedom: number): Float32Array {
  const total = pulls.reduce((sum, { strength }) => sum + Math.abs(strength), 0);
  const gain = freedom * Math.min(1, LONGEST_STEP / total);
  const result = vector.slice();
  for (const { towards, strength } of pulls) {
    const share = gain * strength;
    for (let at = 0; at < result.length; at++) result[at] += share * (towards[at] - vector[at]);
  }
  const size = rootMeanSquare(result) || 1;
  for (let at = 0; at < result.length; at++) result[at] /= size;
  return result;
}

function rootMeanSquare(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at] ** 2;
  return Math.sqrt(sum / Math.max(1, values.length));
}
