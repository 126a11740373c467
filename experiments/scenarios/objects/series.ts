import type { Config } from '../../../configs/schema.js';
import {
  inFeedingOrder,
  wiringOf,
  type WiredModule,
  type Wiring,
} from '../../../configs/wiring.js';
import type { ObjectPlacement } from '../../../frameworks/embodiment/embodied-environment.js';
import { placeDistractors } from '../../../frameworks/environments/distractors.js';
import { poseSampler } from '../../../frameworks/environments/pose-samplers.js';
import { runEpisode } from '../../../frameworks/episodes/run-episode.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { Monty } from '../../../frameworks/monty/monty.js';
import type { LearnerNode } from '../../../frameworks/monty/parts.js';
import { buildLearner, knowledgeOf } from '../../assembly/learning.js';
import { buildStage, type Target } from '../../assembly/stage.js';
import { scoreEpisode } from '../../scoring/episode-rows.js';
import { EpisodeWatcher } from '../../scoring/episode-watcher.js';
import { LabelLedger } from '../../scoring/label-ledger.js';
import type { AssetShelf } from '../../running/asset-shelf.js';
import { EpisodeKeeper } from '../../running/episode-keeper.js';
import type { EpisodeOrder, EpisodeResult, Keeping, Series } from '../scenario.js';

export function openSeries(config: Config, model: Model, shelf: AssetShelf): Series {
  return new ObjectSeries(config, model, shelf);
}

/** Unless the modules learn, or are not reset, an episode depends on the config and its number alone. */
class ObjectSeries implements Series {
  private readonly config: Config;
  private readonly wiring: Wiring;
  private readonly shelf: AssetShelf;
  private readonly learners: readonly LearnerNode[];
  private readonly ledger: LabelLedger = new LabelLedger();

  constructor(config: Config, model: Model, shelf: AssetShelf) {
    this.config = config;
    this.wiring = wiringOf(config);
    this.shelf = shelf;
    this.learners = inFeedingOrder(this.wiring).map((module) =>
      buildLearner(config, module, knowledgeOf(model, module)),
    );
  }

  /** What the modules know now. */
  get model(): Model {
    return { modules: this.learners.map(({ module }) => this.ledger.labelled(module.learned())) };
  }

  /** Hypotheses that outlive an episode, and whatever a plug-in keeps, are in no model. */
  get restorable(): boolean {
    const plain = ({ learning, objects }: WiredModule): boolean =>
      !learning.plugin && !learning.sdr && !objects;
    return this.config.episodes.reset && this.wiring.modules.every(plain);
  }

  async run({ episode, epoch, name }: EpisodeOrder, keeping: Keeping): Promise<EpisodeResult> {
    const { config, learners, shelf } = this;
    const { episodes, drivingGoal, environment } = config;
    const learning = config.task === 'unsupervised';
    const random = new Random(config.seed, 'evaluation', episode);
    const target = {
      name,
      asset: await shelf.load(name),
      ...poseSampler(episodes)({ episode, epoch }, random.fork('pose')),
    };
    const distractors = await this.surround(target, random.fork('distractors'));
    const started = performance.now();
    const stage = buildStage({
      ...this.wiring,
      environment,
      learners,
      episode,
      target,
      distractors,
      assets: shelf.get,
      random,
    });
    const limits = { ...episodes, maxExploratorySteps: learning ? episodes.exploratorySteps : 0 };
    const monty = new Monty(stage.parts, {
      limits,
      drivingGoal,
      continuing: !episodes.reset,
      random: random.fork('mind'),
    });
    const watcher = new EpisodeWatcher(monty, stage);
    const keeper = new EpisodeKeeper(episode, monty, keeping);
    const steps = await runEpisode(monty, keeper.watching(stage.loader), {
      random: random.fork('world'),
      maxTotalSteps: episodes.maxTotalSteps,
      onStep(record, step): void {
        watcher.note(record);
        keeper.note(record, step);
      },
    }).finally(() => stage.environment.close());
    const before = this.model;
    const learnedAs = learning ? this.learn(monty, name) : new Map<string, string>();
    const time = (performance.now() - started) / 1000;
    const effort = { episode, epoch, monty_steps: steps, frames: stage.frames() ?? steps, time };
    return {
      ...keeper.kept,
      ...scoreEpisode({ monty, watcher, target, model: before, learnedAs, effort }),
    };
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
      this.ledger.note(module, update, truth);
      learnedAs.set(module.id, update.object);
    }
    return learnedAs;
  }

  private async surround(target: Target, random: Random): Promise<ObjectPlacement[]> {
    const others = this.shelf.sources.filter(({ name }) => name !== target.name);
    const chosen = range(others.length > 0 ? this.config.episodes.distractors : 0).map(
      () => random.pick(others).name,
    );
    if (chosen.length === 0) return [];
    for (const name of chosen) await this.shelf.load(name);
    const crowd = chosen.map((name) => ({ name, asset: this.shelf.get(name) }));
    return placeDistractors({ ...target, rotation: fromEuler(target.euler) }, crowd, random);
  }
}
