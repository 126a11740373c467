import { overlap } from '../frameworks/cmp/object-id.js';
import { largestEntries } from '../frameworks/learning/sdr/dense-code.js';
import { loadSdrState } from '../frameworks/learning/sdr/sdr-state.js';

/** The rows and columns of each table follow `objects`. */
export interface SdrLog {
  readonly length: number;
  readonly on_bits: number;
  readonly objects: readonly string[];
  /** Each object's on-bits. */
  readonly sdrs: readonly (readonly number[])[];
  /** In bits. Null for a pair that no episode has sampled. */
  readonly targets: readonly (readonly (number | null)[])[];
  readonly overlaps: readonly (readonly number[])[];
  /** The errors are root mean squares of target minus overlap. */
  readonly history: readonly {
    readonly episode: number;
    readonly most_likely_object: string;
    readonly iterations: number;
    readonly error_before: number;
    readonly error_after: number;
  }[];
}

/**
 * What a module's saved state says of its SDRs, as JSON; null if it has none.
 * @throws InputError if they are damaged
 */
export function sdrLog(state: unknown): SdrLog | null {
  const saved = loadSdrState(state);
  if (!saved) return null;
  const objects = saved.objects.map(({ name }) => name);
  const sdrs = saved.objects.map(({ vector }) => largestEntries(vector, saved.onBits));
  const targets = objects.map(() => objects.map((): number | null => null));
  for (const pair of saved.targets) {
    const [a, b] = pair.objects.map((name) => objects.indexOf(name));
    targets[a][b] = targets[b][a] = Math.round(pair.overlap);
  }
  return {
    length: saved.length,
    on_bits: saved.onBits,
    objects,
    sdrs,
    targets,
    overlaps: sdrs.map((a) => sdrs.map((b) => overlap(a, b))),
    history: saved.history.map(({ episode, winner, iterations, errorBefore, errorAfter }) => ({
      episode,
      most_likely_object: winner,
      iterations,
      error_before: errorBefore,
      error_after: errorAfter,
    })),
  };
}
