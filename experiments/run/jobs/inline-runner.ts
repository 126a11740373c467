import type { Config } from '../../../configs/schema.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { adoptIndexes } from '../../../frameworks/registration/surface-indexes.js';
import { detailedLine } from '../../../loggers/detailed-log.js';
import type { DetailOptions } from '../../../loggers/details.js';
import { loadPlugins } from '../../io/plugins/load-plugins.js';
import { episodePlugins } from '../../../configs/assembly/plugins.js';
import type { EpisodeSpec, Series } from '../../scenarios/scenario.js';
import { seriesFor } from '../../scenarios/series.js';
import { AssetCache } from '../../io/meshes/asset-cache.js';
import { yieldToEventLoop } from '../../io/processes/event-loop.js';
import {
  failureOf,
  type Job,
  type JobRunner,
  type JobTime,
  type Report,
  type Setup,
} from './jobs.js';
import { learnObject } from '../../scenarios/objects/learn-object.js';

/** Meshes to keep loaded when episodes do not come grouped by object. */
const ASSET_CACHE_SIZE = 16;

/** Does jobs on the thread that it is on. A worker thread holds one of these. */
export class InlineRunner implements JobRunner {
  private readonly setup: Setup;
  private readonly assetCache: AssetCache;
  private series: Series | undefined;
  private report: ((report: Report) => void) | undefined;

  constructor(setup: Setup) {
    const { config, sources, indexes } = setup;
    const { distractors, reset } = config.episodes;
    const capacity =
      distractors > 0 || !reset || config.task === 'unsupervised'
        ? ASSET_CACHE_SIZE + distractors
        : 1;
    this.setup = setup;
    this.assetCache = new AssetCache(sources, capacity, (message) =>
      this.report?.({ kind: 'warning', message }),
    );
    adoptIndexes(indexes);
  }

  async run(job: Job, report: (report: Report) => void): Promise<JobTime> {
    const started = performance.now();
    this.report = report;
    await loadPlugins(episodePlugins(this.setup.config));
    const inEpisodes =
      job.kind === 'learn' ? await this.learn(job, report) : await this.show(job, report);
    return { busy: (performance.now() - started) / 1000, inEpisodes };
  }

  close(): void {
    this.series = undefined;
  }

  private async learn(
    { moduleId, name }: Extract<Job, { kind: 'learn' }>,
    report: (report: Report) => void,
  ): Promise<number> {
    const asset = await this.assetCache.load(name);
    try {
      const result = await learnObject(this.setup.config, moduleId, this.setup.model, name, asset);
      report({ kind: 'trained', result });
      await yieldToEventLoop();
      return result.rows.reduce((sum, { time }) => sum + time, 0);
    } catch (error) {
      const source = this.assetCache.sourceOf(name);
      if (error instanceof InputError)
        error.message = `${source.kind === 'file' ? source.path : name}: ${error.message}`;
      throw error;
    }
  }

  private async show(
    { kind, episodes }: Exclude<Job, { kind: 'learn' }>,
    report: (report: Report) => void,
  ): Promise<number> {
    const { config, model, archiving } = this.setup;
    let series = (this.series ??= await seriesFor(config, model, this.assetCache));
    let seconds = 0;
    for (const spec of episodes) {
      const before = kind === 'series' ? series.model : model;
      const outcome = await this.attempt(series, spec);
      report(outcome);
      if (outcome.kind === 'episode') {
        seconds += outcome.result.answer.time;
        if (kind === 'series' && config.task !== 'evaluate') series.endEpisode?.();
      } else {
        // What threw may have left the modules half changed.
        series = this.series = await seriesFor(config, before, this.assetCache);
      }
      if (kind === 'series' && archiving && series.restorable)
        report({ kind: 'checkpoint', episode: spec.episode, model: series.model });
      await yieldToEventLoop();
    }
    if (kind === 'series') report({ kind: 'model', model: series.model });
    return seconds;
  }

  /** Bad input stops the run, since it is the user's to mend and would spoil other episodes too. */
  private async attempt(series: Series, spec: EpisodeSpec): Promise<Report> {
    const { config, trace, record, archiving } = this.setup;
    const details = archiving ? detailsFor(config, spec.episode) : undefined;
    try {
      const result = await series.run(spec, { trace: !!details || trace, record, details });
      if (!details) return { kind: 'episode', result };
      return {
        kind: 'episode',
        result: { ...result, trace: trace ? result.trace : [], details: undefined },
        detailed: detailedLine(result, details.everyStep),
      };
    } catch (error) {
      if (!archiving || error instanceof InputError) throw error;
      return { kind: 'failure', failure: failureOf(spec, error) };
    }
  }
}

function detailsFor({ logging }: Config, episode: number): DetailOptions | undefined {
  const { level, episodes, rawObservations } = logging;
  if (level === 'silent' || level === 'basic' || episodes?.includes(episode) === false)
    return undefined;
  return { everyStep: level === 'detailed', rawObservations };
}
