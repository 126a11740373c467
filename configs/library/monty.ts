import { UNDECIDED, type Label, type Verdict } from '../../frameworks/cmp/verdict.js';
import { checkedPose } from '../../frameworks/geometry/checks.js';
import { IDENTITY } from '../../frameworks/geometry/pose.js';
import { Random } from '../../frameworks/geometry/random.js';
import { InputError } from '../../frameworks/input/input-error.js';
import { spreadable } from '../../frameworks/input/spreadable.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import { readingsBySensor, type Reading } from '../../frameworks/monty/loop/readings.js';
import { knownObjects, topLearners, type LearnerNode } from '../../frameworks/monty/parts.js';
import { missingMethods } from '../assembly/missing-methods.js';
import { buildLearners } from '../assembly/monty.js';
import { doubtsAbout } from '../doubts.js';
import { LoopEpisode, type StepResult } from './loop-episode.js';
import {
  blueprintOf,
  isModel,
  modelFor,
  type Blueprint,
  type MontyConfig,
  type MontyOptions,
} from './monty-config.js';
import { refuseUnknownKeys, warnerOf, type Warn } from './options.js';
import { SetupWatch } from './setup-watch.js';

export interface EpisodeOptions {
  /** Learns the object under this name. With a name alone, its model is in the body frame. */
  readonly label?: string | Label;
  /** Without a label: recognises the object or finds it new, and then explores and learns it. */
  readonly learn?: boolean;
}

export interface EpisodeSummary {
  readonly verdict: Verdict;
  /** Calls of `step`. */
  readonly steps: number;
  /** The name of the model that was started or extended, if any. */
  readonly learned: string | undefined;
}

/**
 * A whole Monty for a loop of your own: it is given readings, and answers with moves and a verdict.
 * @param model what it knows. Default: nothing
 * @throws InputError naming the key that is wrong
 */
export function createMonty(config?: MontyConfig, model?: Model, options?: MontyOptions): Monty {
  return new Monty(config, model, options);
}

/** Builds a model's indexes now. Every module later made from it, with these settings, shares them. */
export function prepareModel(model: Model, config?: MontyConfig): Model {
  const source = 'prepareModel';
  if (!isModel(model))
    throw new InputError(`${source}: give the model first, and then the config.`);
  // Indexes belong to the built-in modules, whatever wraps them.
  const builtIn = <Part>(context: { builtIn(): Part }): Part => context.builtIn();
  const plugins = { sensor: builtIn, learning: builtIn, policy: builtIn };
  const blueprint = blueprintOf(config, plugins, warnerOf(undefined, source), source);
  const known = modelFor(blueprint, model, source);
  for (const { module } of buildLearners(blueprint.config, known, blueprint.wiring))
    module.startEpisode({ random: new Random() });
  return model;
}

/** What `createMonty` makes. */
export class Monty {
  private readonly blueprint: Blueprint;
  private readonly learners: readonly LearnerNode[];
  private readonly warn: Warn;
  private readonly watch: SetupWatch;
  private episodes: number = 0;
  private episode: LoopEpisode | undefined;
  private summary: EpisodeSummary | undefined;

  constructor(config?: MontyConfig, model?: Model, options: MontyOptions = {}) {
    const source = 'createMonty';
    refuseUnknownKeys(options, ['plugins', 'warn'], source);
    this.warn = warnerOf(options.warn, source);
    this.blueprint = blueprintOf(config, options.plugins ?? {}, this.warn, source);
    const { config: resolved, wiring } = this.blueprint;
    const { scale } = wiring.agents[0].agent;
    const known = modelFor(this.blueprint, model, source);
    const size = scale === 'auto' ? 1 : scale;
    this.learners = buildLearners(resolved, known, wiring, size);
    this.watch = new SetupWatch(this.warn, size);
    doubtsAbout(wiring.modules).forEach(this.warn);
    for (const module of this.learningModules) missingMethods(wiring, module).forEach(this.warn);
    spreadable(this);
  }

  /** Each after those that feed it. Ask them for `hypotheses()` or their own `verdict()`. */
  get learningModules(): readonly LearningModule[] {
    return this.learners.map(({ module }) => module);
  }

  /** Forgets the last object. An episode that was learning, and was not ended, teaches nothing. */
  startEpisode(options: EpisodeOptions = {}): void {
    refuseUnknownKeys(options, ['label', 'learn'], 'startEpisode');
    const { config, wiring } = this.blueprint;
    const { learn = config.task === 'unsupervised' } = options;
    if (typeof learn !== 'boolean')
      throw new InputError('startEpisode: "learn" must be true or false.');
    const label = options.label === undefined ? undefined : this.checkedLabel(options.label);
    if (this.isLearning)
      this.warn('endEpisode was not called, so the last episode taught nothing.');
    const random = new Random(config.seed, 'loop', this.episodes++);
    const blueprint: Blueprint = {
      wiring,
      config: { ...config, task: learn ? 'unsupervised' : 'evaluate' },
    };
    this.episode = new LoopEpisode(blueprint, this.learners, random, label);
    this.summary = undefined;
    this.watch.startEpisode();
  }

  /**
   * The first step starts an episode, if none has been.
   * @param readings the one sensor's, or each sensor's by its id. One that is left out sensed nothing
   */
  step(readings: Reading | Readonly<Record<string, Reading>>): StepResult {
    const { agents } = this.blueprint.wiring;
    const ids = agents.flatMap(({ sensors }) => sensors.map(({ id }) => id));
    const bySensor = readingsBySensor(readings, ids);
    if (!this.episode) this.startEpisode();
    if (!this.episode || this.episode.done || this.summary)
      throw new InputError('step: this episode is over. Call startEpisode for the next object.');
    const result = this.episode.step(bySensor);
    const recognising = !this.episode.learns && knownObjects(this.learners).length > 0;
    this.watch.step(bySensor, result, recognising);
    return result;
  }

  /** The system's one answer so far. */
  verdict(): Verdict {
    return this.summary?.verdict ?? this.episode?.monty.verdict() ?? UNDECIDED;
  }

  /** Ends the episode, done or not. If it was learning, what it sensed now goes into memory. */
  endEpisode(): EpisodeSummary {
    if (this.summary) return this.summary;
    if (!this.episode) throw new InputError('endEpisode: no episode has been started.');
    const { monty, learns, steps } = this.episode;
    const ended = { verdict: monty.verdict(), steps, learned: undefined };
    // Memory may refuse the readings, and the episode is over even so.
    this.summary = ended;
    this.watch.endEpisode(learns);
    const updates = learns ? monty.updateMemories() : undefined;
    if (learns || !this.blueprint.config.episodes.reset)
      for (const module of this.learningModules) module.endEpisode?.();
    const [{ module }] = topLearners(monty.parts);
    return (this.summary = { ...ended, learned: updates?.get(module.id)?.object });
  }

  /** All that it knows, for `saveModel`, `encodeModel` or another Monty. Later episodes leave it as it is. */
  model(): Model {
    if (this.isLearning)
      throw new InputError('model: this episode is still learning. Call endEpisode first.');
    return { modules: this.learningModules.map((module) => module.learned()) };
  }

  private get isLearning(): boolean {
    return !this.summary && this.episode?.learns === true && this.episode.steps > 0;
  }

  private checkedLabel(label: string | Label): Label {
    const object: unknown = typeof label === 'string' ? label : (Object(label) as Label).object;
    if (typeof object !== 'string' || !object)
      throw new InputError('startEpisode: "label" must be a name, or { object, objectToBody }.');
    if (typeof label !== 'string')
      return {
        object,
        objectToBody: checkedPose(label.objectToBody, 'startEpisode: objectToBody'),
      };
    if (knownObjects(this.learners).some(({ name }) => name === object))
      throw new InputError(
        `startEpisode: "${object}" is known, so say where it is now: { label: { object, objectToBody } }. A verdict's mostLikely will do.`,
      );
    return { object, objectToBody: IDENTITY };
  }
}
