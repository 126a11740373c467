import { startMonty } from '../../configs/assembly/monty.js';
import type { Config } from '../../configs/schema.js';
import { runEpisode } from '../../frameworks/monty/run-episode.js';
import type { Random } from '../../frameworks/geometry/random.js';
import type { MontyStep } from '../../frameworks/monty/monty.js';
import type { Stage } from './stage.js';
import { EpisodeRecorder } from './episode-recorder.js';
import type { FinishedEpisode } from './scoring/episode-rows.js';
import { EpisodeWatcher } from './scoring/episode-watcher.js';
import type { EpisodeSpec, OutputOptions } from './scenario.js';

export interface PlayOptions {
  readonly config: Config;
  readonly spec: EpisodeSpec;
  readonly outputs: OutputOptions;
  readonly random: Random;
}

/** All that scoring needs but the truth. */
export type PlayedEpisode = Omit<FinishedEpisode, 'target'> & {
  readonly kept: EpisodeRecorder['kept'];
};

/** Runs one episode. Memories are not updated, and the stage is left open. */
export async function playEpisode(stage: Stage, options: PlayOptions): Promise<PlayedEpisode> {
  const { config, outputs, random } = options;
  const { episode, epoch } = options.spec;
  const started = performance.now();
  const monty = startMonty(config, stage.parts, random);
  const watcher = new EpisodeWatcher(monty, stage);
  const recorder = new EpisodeRecorder(episode, monty, outputs);
  const onStep = (record: MontyStep, step: number): void => {
    watcher.note(record);
    recorder.note(record, step);
  };
  const steps = await runEpisode(monty, recorder.watching(stage.loader), {
    random: random.fork('world'),
    maxTotalSteps: config.episodes.maxTotalSteps,
    onStep,
  });
  const time = (performance.now() - started) / 1000;
  return {
    ...{ monty, watcher, kept: recorder.kept, learnedAs: new Map() },
    model: { modules: stage.parts.learners.map(({ module }) => module.learned()) },
    effort: { episode, epoch, monty_steps: steps, frames: stage.frames() ?? steps, time },
  };
}
