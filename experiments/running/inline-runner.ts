import { InputError } from '../../frameworks/input/input-error.js';
import { adoptIndexes } from '../../frameworks/learning/evidence/surface-indexes.js';
import { episodePlugins, loadPlugins } from '../plugins.js';
import type { Series } from '../scenarios/scenario.js';
import { seriesFor } from '../scenarios/series.js';
import { AssetShelf } from './asset-shelf.js';
import type { Job, JobRunner, JobTime, Report, Setup } from './jobs.js';
import { learnObject } from './learn-object.js';

/** Meshes to keep loaded when episodes do not come grouped by object. */
const SHELF_SIZE = 16;

/** Does jobs on the thread that it is on. A worker thread holds one of these. */
export class InlineRunner implements JobRunner {
  private readonly setup: Setup;
  private readonly shelf: AssetShelf;
  private series: Series | undefined;
  private report: ((report: Report) => void) | undefined;

  constructor(setup: Setup) {
    const { config, sources, indexes } = setup;
    const { distractors, reset } = config.episodes;
    const capacity =
      distractors > 0 || !reset || config.task === 'unsupervised' ? SHELF_SIZE + distractors : 1;
    this.setup = setup;
    this.shelf = new AssetShelf(sources, capacity, (message) =>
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
    const asset = await this.shelf.load(name);
    try {
      const lesson = await learnObject(this.setup.config, moduleId, this.setup.model, name, asset);
      report({ kind: 'lesson', lesson });
      return lesson.rows.reduce((sum, { time }) => sum + time, 0);
    } catch (error) {
      const source = this.shelf.sourceOf(name);
      if (error instanceof InputError)
        error.message = `${source.kind === 'file' ? source.path : name}: ${error.message}`;
      throw error;
    }
  }

  private async show(
    { kind, episodes }: Exclude<Job, { kind: 'learn' }>,
    report: (report: Report) => void,
  ): Promise<number> {
    const series = (this.series ??= await seriesFor(
      this.setup.config,
      this.setup.model,
      this.shelf,
    ));
    let seconds = 0;
    for (const order of episodes) {
      const result = await series.run(order, this.setup);
      seconds += result.answer.time;
      report({ kind: 'episode', result });
      if (kind === 'series' && this.setup.config.task !== 'evaluate') series.endEpisode?.();
    }
    if (kind === 'series') report({ kind: 'model', model: series.model });
    return seconds;
  }
}
