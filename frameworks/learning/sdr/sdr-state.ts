import { z } from 'zod';
import { InputError } from '../../input/input-error.js';
import { vectorFromText, vectorToText } from './dense-code.js';
import type { EncodedObject, TrainingReport } from './sdr-encoder.js';
import type { PairTarget } from './target-overlaps.js';

export interface SdrEpisode extends TrainingReport {
  /** Counted from 0, over the episodes that gave a sample. */
  readonly episode: number;
  readonly winner: string;
}

/** All that an SDR output has learned. */
export interface SdrState {
  readonly length: number;
  readonly onBits: number;
  readonly objects: readonly EncodedObject[];
  readonly targets: readonly PairTarget[];
  /** The latest episodes. */
  readonly history: readonly SdrEpisode[];
}

const whole = z.int().nonnegative();
const bits = z.number().nonnegative();

const savedSchema = z
  .object({
    length: whole,
    onBits: z.int().positive(),
    objects: z.array(z.object({ name: z.string(), vector: z.base64(), older: z.boolean() })),
    /** Two objects' numbers, their mean overlap, and its number of samples. */
    targets: z.array(z.tuple([whole, whole, bits, z.int().positive()])),
    history: z.array(
      z.object({
        episode: whole,
        winner: z.string(),
        iterations: whole,
        errorBefore: bits,
        errorAfter: bits,
      }),
    ),
  })
  .refine(({ length, onBits }) => onBits < length, { path: ['onBits'] })
  .refine(({ objects }) => new Set(objects.map(({ name }) => name)).size === objects.length, {
    path: ['objects'],
  })
  .refine(
    ({ objects, targets }) => targets.every(([a, b]) => a !== b && Math.max(a, b) < objects.length),
    { path: ['targets'] },
  );

/** As JSON. It has one key, so it can share a module's saved state with what that module keeps. */
export function saveSdrState(state: SdrState): { sdr: z.infer<typeof savedSchema> } {
  const names = state.objects.map(({ name }) => name);
  const numbers = new Map(names.map((name, at) => [name, at]));
  const numberOf = (name: string): number => numbers.get(name) ?? -1;
  return {
    sdr: {
      length: state.length,
      onBits: state.onBits,
      objects: state.objects.map((object) => ({ ...object, vector: vectorToText(object.vector) })),
      targets: state.targets.map(({ objects: [a, b], overlap, samples }) => [
        numberOf(a),
        numberOf(b),
        overlap,
        samples,
      ]),
      history: [...state.history],
    },
  };
}

/**
 * The SDRs in a module's saved state, if it has any.
 * @throws InputError if they are damaged
 */
export function loadSdrState(saved: unknown): SdrState | undefined {
  if (typeof saved !== 'object' || saved === null || !('sdr' in saved)) return undefined;
  const parsed = savedSchema.safeParse(saved.sdr);
  if (!parsed.success) throw damaged(parsed.error.issues[0].path.map(String));
  const { length, targets } = parsed.data;
  const objects = parsed.data.objects.map((each) => ({
    ...each,
    vector: vectorFromText(each.vector),
  }));
  const wrong = objects.findIndex(({ vector }) => vector.length !== length);
  if (wrong >= 0) throw damaged(['objects', String(wrong), 'vector']);
  return {
    ...parsed.data,
    objects,
    targets: targets.map(([a, b, overlap, samples]) => ({
      objects: [objects[a].name, objects[b].name],
      overlap,
      samples,
    })),
  };
}

function damaged(path: readonly string[]): InputError {
  return new InputError(
    `The model's SDRs are damaged at ${['sdr', ...path].join('.')}. Train the model again.`,
  );
}
