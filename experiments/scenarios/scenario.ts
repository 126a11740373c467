import type { Config } from '../../configs/schema.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import type { DetailOptions, Details } from '../../loggers/details.js';
import type { Progress } from '../../loggers/progress.js';
import type { Answer, EvalRow } from '../../loggers/results.js';
import type { TraceStep } from '../../loggers/trace.js';
import type { ObjectSource } from '../io/meshes/object-source.js';
import type { AssetCache } from '../io/meshes/asset-cache.js';

/* A scenario is a kind of world. Its plan is made once; its series runs wherever the work is done. */

export interface EpisodeSpec {
  readonly episode: number;
  readonly epoch: number;
  /** Of the object that is shown. */
  readonly name: string;
}

export interface EpisodeResult {
  readonly answer: Answer;
  readonly rows: readonly EvalRow[];
  /** These two are empty unless they were asked for. */
  readonly trace: readonly TraceStep[];
  readonly recording: string;
  /** If they were asked for. Without them, a detailed log holds what the trace does. */
  readonly details?: Details;
}

export interface OutputOptions {
  readonly trace?: boolean;
  readonly record?: boolean;
  /** Comes with `trace`. */
  readonly details?: DetailOptions;
}

/** Learns a config's objects from their meshes, wherever the run does its work. */
export type Pretrainer = (config: Config) => Promise<Model>;

export interface Plan {
  /** The meshes that its episodes may take from the asset cache. */
  readonly sources: readonly ObjectSource[];
  readonly episodeCount: number;
  episode(number: number): EpisodeSpec;
  /** The model to use when none is given. */
  defaultModel(pretrain: Pretrainer): Promise<Model>;
}

/** One set of learning modules, shown one episode after another. */
export interface Series {
  /** What the modules know now. */
  readonly model: Model;
  /**
   * Whether `model` is all that one episode passes to the next, so that a series opened on it
   * carries on exactly. Otherwise an interrupted series is run again from its start.
   */
  readonly restorable?: boolean;
  run(spec: EpisodeSpec, outputs: OutputOptions): Promise<EpisodeResult>;
  /** Lets the modules reflect on the episode just run. */
  endEpisode?(): void;
}

export type Planner = (config: Config, progress: Progress) => Plan | Promise<Plan>;
export type SeriesOpener = (
  config: Config,
  model: Model,
  assetCache: AssetCache,
) => Series | Promise<Series>;
