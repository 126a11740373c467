import { InputError } from '../../frameworks/input/input-error.js';
import { GraphLM as AssembledLM } from '../../frameworks/learning/graph-lm.js';
import type {
  EpisodeStart,
  LearningInput,
  LearningModule,
} from '../../frameworks/learning/learning-module.js';
import { withSdrOutput } from '../../frameworks/learning/sdr/sdr-output.js';
import type { LearnedModule } from '../../frameworks/memory/model-file.js';
import { graphLMOptions } from '../assembly/learning.js';
import { isLayer } from '../layers.js';
import { checkedStart, checkStep } from './learning-input.js';
import { resolveLearning, type LearningOptions } from './learning-options.js';
import { warnerOf, withoutRepeating, type Warn } from './options.js';

const BLANK: LearnedModule = { id: 'LM_0', objects: [] };

/**
 * A learning module that stands alone, for States from a sensor of your own.
 * @param learned one of a model's `modules`. Default: it knows nothing
 * @throws InputError for a wrong value. An unknown key is only warned of
 */
export function createLearningModule(
  learned?: LearnedModule,
  options?: LearningOptions,
): LearningModule {
  return new GraphLM(learned, options);
}

/** What `createLearningModule` makes, as a class to extend. */
export class GraphLM extends AssembledLM {
  // Truly private, so that neither a spread copy nor a subclass meets it.
  readonly #warn: Warn;

  constructor(learned: LearnedModule = BLANK, options: LearningOptions = {}) {
    checkLearned(learned);
    const source = `Learning module "${learned.id}"`;
    const learning = resolveLearning(options, source);
    super(graphLMOptions(learning, learned));
    this.#warn = withoutRepeating(warnerOf((Object(options) as LearningOptions).warn, source));
    // The codes wrap a copy that has the methods as they are now, so neither calls itself.
    const plain: LearningModule = { ...(this as LearningModule) };
    if (learning.sdr) Object.assign(this, withSdrOutput(plain, learning.sdr, learned.state));
  }

  /** Without `random`, every episode draws the same numbers. @throws InputError */
  override startEpisode(start: Partial<EpisodeStart> = {}): void {
    super.startEpisode(checkedStart(start, this.#warn));
  }

  /** @throws InputError */
  override matchingStep(input: LearningInput): boolean {
    checkStep(input, 'matchingStep', this.#warn);
    return super.matchingStep(input);
  }

  /** @throws InputError */
  override exploratoryStep(input: LearningInput): boolean {
    checkStep(input, 'exploratoryStep', this.#warn);
    return super.exploratoryStep(input);
  }
}

/** Weighs the evidence for hypotheses of object and pose, with the default or the classic matcher. */
export class EvidenceGraphLM extends GraphLM {
  constructor(learned?: LearnedModule, options?: Omit<LearningOptions, 'type'>) {
    super(learned, { ...options, type: 'evidence' });
  }
}

/** Names objects, for a higher module, by sparse codes that overlap as the objects resemble. */
export class EvidenceSDRGraphLM extends EvidenceGraphLM {
  constructor(learned?: LearnedModule, options?: Omit<LearningOptions, 'type'>) {
    super(learned, { ...options, sdr: options?.sdr ?? {} });
  }
}

/** Recognises an object by eliminating every pose that puts the wrong features at a location. */
export class FeatureGraphLM extends GraphLM {
  constructor(learned?: LearnedModule, options?: Omit<LearningOptions, 'type'>) {
    super(learned, { ...options, type: 'feature' });
  }
}

/** Recognises an object by the moves between its stored nodes, and finds its pose and scale. */
export class DisplacementGraphLM extends GraphLM {
  constructor(learned?: LearnedModule, options?: Omit<LearningOptions, 'type'>) {
    super(learned, { ...options, type: 'displacement' });
  }
}

function checkLearned(learned: unknown): void {
  const { id, objects, modules } = isLayer(learned) ? learned : ({} as Record<string, unknown>);
  if (typeof id === 'string' && Array.isArray(objects)) return;
  throw new InputError(
    modules
      ? 'A learning module takes one module of a model, not the whole. Give model.modules[0].'
      : "A learning module's first argument is what it knows: model.modules[0], or undefined for nothing. Its options come second.",
  );
}
