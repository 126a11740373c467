import { Random } from '../geometry/random.js';
import { InputError } from '../input/input-error.js';

export interface SceneEpisode {
  readonly episodeId: string;
  readonly sceneId: string;
}

export interface EpisodeIteratorOptions {
  /** Starts again after the last episode. Default true. */
  readonly cycle?: boolean;
  /** At the start, and again for each cycle. Default false. */
  readonly shuffle?: boolean;
  /** Keeps each scene's episodes together, in the order of their first. Default true. */
  readonly groupByScene?: boolean;
  /** Moves on to another scene after this many episodes, or steps, in a row. Off unless above 0. */
  readonly maxSceneRepeatEpisodes?: number;
  readonly maxSceneRepeatSteps?: number;
  /** The limit on steps is drawn anew for each switch, within this share of itself. Default 0.2. */
  readonly stepRepetitionRange?: number;
  /** Keeps only this many, drawn without replacement. All if it is negative, the default. */
  readonly numEpisodeSample?: number;
  /** Default 0. */
  readonly seed?: number;
}

const DEFAULTS: Required<EpisodeIteratorOptions> = {
  cycle: true,
  shuffle: false,
  groupByScene: true,
  maxSceneRepeatEpisodes: -1,
  maxSceneRepeatSteps: -1,
  stepRepetitionRange: 0.2,
  numEpisodeSample: -1,
  seed: 0,
};

/** Orders episodes so that scenes, which are slow to load, change seldom, but not too seldom. */
export class EpisodeIterator<Episode extends SceneEpisode> implements IterableIterator<Episode> {
  /** After sampling, shuffling and grouping. Each cycle starts from this order. */
  readonly episodes: readonly Episode[];
  private readonly options: Required<EpisodeIteratorOptions>;
  private readonly random: Random;
  /** The rest of this cycle, with the next episode last. */
  private waiting: Episode[];
  private nextIsChosen: boolean = false;
  private stay: { sceneId?: string; episodes: number; steps: number } = { episodes: 0, steps: 0 };
  private stepLimit: number;

  constructor(episodes: readonly Episode[], options: EpisodeIteratorOptions = {}) {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    this.options = { ...DEFAULTS, ...Object.fromEntries(given) };
    const { numEpisodeSample: sample, stepRepetitionRange, seed } = this.options;
    if (!Number.isInteger(sample) || sample > episodes.length) {
      throw new InputError(
        `numEpisodeSample is ${sample}. Give a whole number up to ${episodes.length}, the number of episodes.`,
      );
    }
    if (!(stepRepetitionRange >= 0 && stepRepetitionRange <= 1)) {
      throw new InputError(
        `stepRepetitionRange is ${stepRepetitionRange}. Give a share from 0 to 1.`,
      );
    }
    this.random = new Random(seed, 'episodes');
    this.episodes = this.arranged(sample < 0 ? episodes : this.shuffled(episodes).slice(0, sample));
    this.waiting = this.episodes.toReversed();
    this.stepLimit = this.drawStepLimit();
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Episode, undefined> {
    if (this.waiting.length === 0 && this.options.cycle) {
      this.waiting = this.arranged(this.episodes).toReversed();
    }
    if (!this.nextIsChosen && this.hasStayedTooLong()) this.leaveScene();
    this.nextIsChosen = false;
    const episode = this.waiting.pop();
    if (!episode) return { done: true, value: undefined };
    const { sceneId } = episode;
    if (sceneId !== this.stay.sceneId) this.stay = { sceneId, episodes: 0, steps: 0 };
    this.stay.episodes++;
    return { done: false, value: episode };
  }

  /** Counts towards `maxSceneRepeatSteps`. */
  stepTaken(): void {
    this.stay.steps++;
  }

  /** That one of {@link episodes} is all that is left of this cycle. */
  setNextEpisodeByIndex(index: number): void {
    if (!Number.isInteger(index) || index < 0 || index >= this.episodes.length) {
      throw new InputError(
        `There is no episode ${index}: there are ${this.episodes.length}, counted from 0.`,
      );
    }
    this.waiting = [this.episodes[index]];
    this.nextIsChosen = true;
  }

  /** Goes on through {@link episodes} from the first that has the id. */
  setNextEpisodeById(episodeId: string): void {
    const index = this.episodes.findIndex((episode) => episode.episodeId === episodeId);
    if (index < 0)
      throw new InputError(`No episode has the id "${episodeId}". Check the data set.`);
    this.waiting = this.episodes.slice(index).reverse();
    this.nextIsChosen = true;
  }

  private hasStayedTooLong(): boolean {
    const { maxSceneRepeatEpisodes: most } = this.options;
    return (most > 0 && this.stay.episodes >= most) || this.stay.steps >= this.stepLimit;
  }

  /** The episodes of this scene that were to come next go to the end of the cycle. */
  private leaveScene(): void {
    const kept = this.waiting.findLastIndex(({ sceneId }) => sceneId !== this.stay.sceneId) + 1;
    this.waiting = [...this.waiting.slice(kept), ...this.waiting.slice(0, kept)];
    this.stepLimit = this.drawStepLimit();
  }

  private drawStepLimit(): number {
    const { maxSceneRepeatSteps: steps, stepRepetitionRange: share } = this.options;
    if (!(steps > 0)) return Infinity;
    const [least, most] = [Math.floor(steps * (1 - share)), Math.floor(steps * (1 + share))];
    return least + this.random.index(most - least + 1);
  }

  private arranged(episodes: readonly Episode[]): readonly Episode[] {
    const ordered = this.options.shuffle ? this.shuffled(episodes) : [...episodes];
    if (!this.options.groupByScene) return ordered;
    const scenes = new Map(ordered.map(({ sceneId }) => [sceneId, new Array<Episode>()]));
    for (const episode of ordered) scenes.get(episode.sceneId)?.push(episode);
    return [...scenes.values()].flat();
  }

  private shuffled(episodes: readonly Episode[]): Episode[] {
    const result = [...episodes];
    for (let last = result.length - 1; last > 0; last--) {
      const other = this.random.index(last + 1);
      [result[last], result[other]] = [result[other], result[last]];
    }
    return result;
  }
}
