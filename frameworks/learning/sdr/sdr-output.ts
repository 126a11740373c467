import { OBJECT_ID } from '../../cmp/object-id.js';
import type { State } from '../../cmp/state.js';
import { InputError } from '../../input/input-error.js';
import { spreadable } from '../../input/spreadable.js';
import type { LearnedModule } from '../../memory/model-file.js';
import type { EpisodeStart, LearningInput, LearningModule } from '../learning-module.js';
import { SdrEncoder, type EncoderOptions } from './sdr-encoder.js';
import { loadSdrState, saveSdrState, type SdrEpisode } from './sdr-state.js';
import { TargetOverlaps, type TargetOptions } from './target-overlaps.js';

export type SdrOptions = EncoderOptions & TargetOptions;

const LONGEST_HISTORY = 500;

/**
 * The same module, naming objects by SDRs that overlap as much as it tends to confuse the objects.
 * The codes change only in `endEpisode`.
 * @param saved the `state` of an earlier `learned()`
 * @throws InputError if that is damaged, or has codes of another size
 */
export function withSdrOutput(
  module: LearningModule,
  options: SdrOptions,
  saved?: unknown,
): LearningModule {
  const own = new SdrOutput(module, options, saved);
  return {
    ...spreadable(module),
    learned: () => own.learned(),
    startEpisode: (start) => own.startEpisode(start),
    matchingStep: (input) => own.matchingStep(input),
    output: () => own.output(),
    objectIdOf: (object) => own.encoder.sdrOf(object),
    endEpisode: () => own.endEpisode(),
  };
}

class SdrOutput {
  readonly encoder: SdrEncoder;
  private readonly module: LearningModule;
  private readonly options: SdrOptions;
  private readonly targets: TargetOverlaps;
  private history: readonly SdrEpisode[];
  private observations: number = 0;
  /** Each object by the id that the module itself gives it. */
  private readonly names: Map<string, string> = new Map();

  constructor(module: LearningModule, options: SdrOptions, saved: unknown) {
    const state = loadSdrState(saved);
    if (state && (state.length !== options.length || state.onBits !== options.onBits)) {
      throw new InputError(
        `The SDRs of "${module.id}" in the model have ${state.onBits} of ${state.length} bits on. Set "learning.sdr.onBits" and "learning.sdr.length" to those, or train the model again.`,
      );
    }
    this.module = module;
    this.options = options;
    this.encoder = new SdrEncoder(options, state?.objects);
    this.targets = new TargetOverlaps(options, state?.targets);
    this.history = state?.history ?? [];
  }

  learned(): LearnedModule {
    const learned = this.module.learned();
    const { options, encoder, targets, history } = this;
    const state = { ...options, objects: encoder.objects, targets: targets.pairs, history };
    return { ...learned, state: { ...(Object(learned.state) as object), ...saveSdrState(state) } };
  }

  startEpisode(start: EpisodeStart): void {
    this.module.startEpisode(start);
    // A module that stands alone may be started with no argument.
    if (!(Object(start) as EpisodeStart).continuing) this.observations = 0;
  }

  matchingStep(input: LearningInput): boolean {
    const informed = this.module.matchingStep(input);
    if (informed) this.observations++;
    return informed;
  }

  output(): State | undefined {
    const state = this.module.output?.();
    const object = state && this.nameOf(String(state.nonMorphologicalFeatures[OBJECT_ID]));
    if (!state || object === undefined) return undefined;
    const features = { ...state.nonMorphologicalFeatures, [OBJECT_ID]: this.encoder.sdrOf(object) };
    return state.with({ nonMorphologicalFeatures: features });
  }

  /** An object that it does not know says nothing of how alike the known ones are. */
  endEpisode(): void {
    const { module, encoder, targets, observations } = this;
    const known = new Set(module.learned().objects.map(({ name }) => name));
    const informative = observations > 0 && module.verdict().terminalState !== 'no_match';
    const evidence = informative ? [...(module.evidenceByObject?.() ?? [])] : [];
    module.endEpisode?.();
    encoder.setObjects(known);
    targets.keepOnly(known);
    const current = new Map(evidence.filter(([object]) => known.has(object)));
    const winner = targets.addEvidence(current, observations);
    if (winner === undefined) return;
    const episode = (this.history.at(-1)?.episode ?? -1) + 1;
    const record = { episode, winner, ...encoder.train(targets.pairs) };
    this.history = [...this.history, record].slice(-LONGEST_HISTORY);
  }

  private nameOf(id: string): string | undefined {
    const { module, names } = this;
    if (!names.has(id))
      for (const { name } of module.learned().objects)
        names.set(String(module.objectIdOf?.(name)), name);
    return names.get(id);
  }
}
