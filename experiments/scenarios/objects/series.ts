import type { Config } from '../../../configs/schema.js';
import { wiringOf, type WiredModule, type Wiring } from '../../../configs/wiring.js';
import type { ObjectPlacement } from '../../../frameworks/embodiment/embodied-environment.js';
import { placeDistractors } from '../../../frameworks/environments/distractors.js';
import { poseSampler } from '../../../frameworks/environments/pose-samplers.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { Monty } from '../../../frameworks/monty/monty.js';
import { knownObjects, type LearnerNode } from '../../../frameworks/monty/parts.js';
import { buildLearners } from '../../../configs/assembly/monty.js';
import { buildStage, type Target } from '../stage.js';
import { scoreEpisode } from '../scoring/episode-rows.js';
import { LabelCounts } from '../scoring/label-counts.js';
import type { AssetCache } from '../../io/meshes/asset-cache.js';
import { playEpisode } from '../play-episode.js';
import type { EpisodeSpec, EpisodeResult, OutputOptions, Series } from '../scenario.js';

export function openSeries(config: Config, model: Model, assetCache: AssetCache): Series {
  return new ObjectSeries(config, model, assetCache);
}

/** Unless the modules learn, or are not reset, an episode depends on the config and its number alone. */
class ObjectSeries implements Series {
  private readonly config: Config;
  private readonly wiring: Wiring;
  private readonly assetCache: AssetCache;
  private readonly learners: readonly LearnerNode[];
  private readonly labelCounts: LabelCounts = new LabelCounts();

  constructor(config: Config, model: Model, assetCache: AssetCache) {
    this.config = config;
    this.wiring = wiringOf(config);
    this.assetCache = assetCache;
    this.learners = buildLearners(config, model);
  }

  /** What the modules know now. */
  get model(): Model {
    return {
      modules: this.learners.map(({ module }) => this.labelCounts.labelled(module.learned())),
    };
  }

  /** Hypotheses that outlive an episode, and whatever a plug-in keeps, are in no model. */
  get restorable(): boolean {
    const plain = ({ learning, objects }: WiredModule): boolean =>
      !learning.plugin && !learning.sdr && !objects;
    return this.config.episodes.reset && this.wiring.modules.every(plain);
  }

  async run(spec: EpisodeSpec, outputs: OutputOptions): Promise<EpisodeResult> {
    const { episode, name } = spec;
    const { config, learners, assetCache } = this;
    const { episodes, environment } = config;
    const random = new Random(config.seed, 'evaluation', episode);
    const target = {
      name,
      asset: await assetCache.load(name),
      ...poseSampler(episodes)(spec, random.fork('pose')),
    };
    const distractors = await this.surround(target, random.fork('distractors'));
    const started = performance.now();
    const stage = await buildStage({
      ...this.wiring,
      environment,
      learners,
      expected: config.task === 'unsupervised' ? [] : knownObjects(learners),
      episode,
      target,
      distractors,
      assets: assetCache.get,
      random,
    });
    const played = await playEpisode(stage, { config, spec, outputs, random }).finally(() =>
      stage.environment.close(),
    );
    const model = {
      modules: played.model.modules.map((module) => this.labelCounts.labelled(module)),
    };
    const learnedAs =
      config.task === 'unsupervised' ? this.learn(played.monty, name) : played.learnedAs;
    const effort = { ...played.effort, time: (performance.now() - started) / 1000 };
    return { ...played.kept, ...scoreEpisode({ ...played, target, model, learnedAs, effort }) };
  }

  /** Lets the modules reflect on the episode just run. */
  endEpisode(): void {
    for (const { module } of this.learners) module.endEpisode?.();
  }

  /** Returns the model that each module started or extended. */
  private learn(monty: Monty, truth: string): Map<string, string> {
    const before = this.learners.map(({ module }) => module.learned());
    const updates = monty.updateMemories();
    const learnedAs = new Map<string, string>();
    for (const module of before) {
      const update = updates.get(module.id);
      if (!update) continue;
      this.labelCounts.note(module, update, truth);
      learnedAs.set(module.id, update.object);
    }
    return learnedAs;
  }

  private async surround(target: Target, random: Random): Promise<ObjectPlacement[]> {
    const others = this.assetCache.sources.filter(({ name }) => name !== target.name);
    const chosen = range(others.length > 0 ? this.config.episodes.distractors : 0).map(
      () => random.pick(others).name,
    );
    if (chosen.length === 0) return [];
    for (const name of chosen) await this.assetCache.load(name);
    const distractorAssets = chosen.map((name) => ({ name, asset: this.assetCache.get(name) }));
    return placeDistractors(
      { ...target, rotation: fromEuler(target.euler) },
      distractorAssets,
      random,
    );
  }
}
