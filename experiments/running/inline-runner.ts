import { InputError } from '../../frameworks/input/input-error.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import type { ObjectAsset } from '../../frameworks/simulator/object-asset.js';
import { buildLearner } from '../assembly/learning.js';
import { loadObject } from '../objects/load-object.js';
import type { ObjectSource } from '../objects/object-source.js';
import { evaluateEpisode } from './evaluate-episode.js';
import type { Job, JobRunner, JobTime, Report, Setup } from './jobs.js';
import { learnObject, type Lesson } from './learn-object.js';

/** Does jobs on the thread that it is on. A worker thread holds one of these. */
export class InlineRunner implements JobRunner {
  private readonly setup: Setup;
  private learner: LearningModule | undefined;
  /** Jobs come grouped by object, so one mesh is all that is worth keeping. */
  private loaded: { readonly name: string; readonly asset: ObjectAsset } | undefined;

  constructor(setup: Setup) {
    this.setup = setup;
  }

  async run(job: Job, report: (report: Report) => void): Promise<JobTime> {
    const started = performance.now();
    const { config, model, indexes, traced = false } = this.setup;
    const { name } = job.source;
    if (this.loaded?.name !== name) {
      this.loaded = {
        name,
        asset: loadObject(job.source, (message) => report({ kind: 'warning', message })),
      };
    }
    const { asset } = this.loaded;
    let inEpisodes = 0;
    if (job.kind === 'learn') {
      const lesson = await this.learn(job.source, asset);
      inEpisodes = lesson.rows.reduce((sum, { time }) => sum + time, 0);
      report({ kind: 'lesson', lesson });
    } else {
      this.learner ??= buildLearner(config, { objects: model?.modules[0].objects ?? [], indexes });
      for (const place of job.episodes) {
        const result = await evaluateEpisode(config, this.learner, {
          ...place,
          name,
          asset,
          traced,
        });
        inEpisodes += result.rows[0].time;
        report({ kind: 'episode', result });
      }
    }
    return { busy: (performance.now() - started) / 1000, inEpisodes };
  }

  close(): void {
    this.loaded = undefined;
  }

  private async learn(source: ObjectSource, asset: ObjectAsset): Promise<Lesson> {
    try {
      return await learnObject(this.setup.config, source.name, asset);
    } catch (error) {
      if (error instanceof InputError)
        error.message = `${source.kind === 'file' ? source.path : source.name}: ${error.message}`;
      throw error;
    }
  }
}
