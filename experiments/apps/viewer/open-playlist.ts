import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PRESET_NAMES } from '../../../configs/presets.js';
import { scenarioName } from '../../../configs/scenarios/scenario-name.js';
import type { Config } from '../../../configs/schema.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { ReportedEpisode } from '../../../loggers/report/run.js';
import { episodeIndexes } from '../../../configs/assembly/learning.js';
import { configure, runOptions } from '../cli/configure.js';
import type { Flags } from '../cli/flags.js';
import { inSeries, startingModel } from '../../run/evaluate.js';
import { loadLayer } from '../../io/files/config-files.js';
import { isFolder } from '../../io/files/look-up.js';
import { isModelFile, loadModel } from '../../io/files/model-files.js';
import { holds, RUN_FILES } from '../../run/records/run-folder.js';
import { loadPlugins } from '../../io/plugins/load-plugins.js';
import { episodePlugins } from '../../../configs/assembly/plugins.js';
import { readRun } from '../../run/report/read-run.js';
import { planFor } from '../../scenarios/plans.js';
import type { Plan } from '../../scenarios/scenario.js';
import type { Playlist, Recording } from './playlist.js';
import { DrawableAssets } from './drawable-assets.js';
import { recordEpisode, recordTraining, recordModel, type EpisodeSource } from './recordings.js';

const MAX_EPISODES_LISTED = 2000;
/** Meshes that stay loaded, besides an episode's distractors. */
const MESHES_KEPT = 12;

type Recorded = ReadonlyMap<number, ReportedEpisode>;

/** @param target a preset, a config file, a run's folder or a model file */
export async function openPlaylist(target: string, flags: Flags): Promise<Playlist> {
  if (isModelFile(target) || /\.(monty|pt)$/i.test(target)) return openModel(target, flags);
  if (PRESET_NAMES.includes(target) || !isFolder(target))
    return openExperiment(configure(await loadLayer(target), target, flags), flags, undefined);
  const path = join(target, RUN_FILES.config);
  if (!existsSync(path)) {
    throw new InputError(
      `${target} has no config.yaml, so it is not a run. To watch the meshes in it, use: monty view --data <folder>`,
    );
  }
  const config = configure(await loadLayer(path), path, flags);
  if (config.task === 'pretrain') return openModel(join(target, RUN_FILES.model), flags);
  const finished = holds(target, 'summary') && config.logging.level !== 'silent';
  const episodes = finished ? (await readRun(target)).episodes : [];
  return openExperiment(config, flags, new Map(episodes.map((each) => [each.episode, each])));
}

function openModel(path: string, flags: Flags): Playlist {
  return modelPlaylist(basename(path), loadModel(path), [], flags);
}

function modelPlaylist(
  title: string,
  model: Model,
  trainings: Recording[],
  flags: Flags,
): Playlist {
  if (flags.episodes)
    throw new InputError(`${title} has no episodes to choose from. Leave out --episodes.`);
  const recordings = [...trainings, ...modelRecordings(model)];
  if (recordings.length === 0)
    throw new InputError(`${title} holds no objects. Add some with "monty learn".`);
  return {
    title,
    recordings,
    first: recordings[0].id,
    tours: false,
    known: model.modules[0].objects,
  };
}

/** @param recorded what a run of it found, if it is a run that is opened */
async function openExperiment(
  config: Config,
  flags: Flags,
  recorded: Recorded | undefined,
): Promise<Playlist> {
  const world = scenarioName(config);
  if (world !== 'objects') {
    throw new InputError(
      `${config.name} has a "${world}" section, and the viewer shows only objects that float before an agent. Follow it with "monty run" and --trace.`,
    );
  }
  await loadPlugins(episodePlugins(config));
  const plan = await planFor(config);
  const numbers = chooseEpisodes(plan, flags.episodes, recorded);
  const options = runOptions(flags);
  const assets = new DrawableAssets(
    plan.sources,
    MESHES_KEPT + config.episodes.distractors,
    (message) => options.progress?.warn(message),
  );
  const model = await startingModel({ config, plan, episodes: [] }, options);
  // Built now, the indexes keep no page waiting.
  episodeIndexes(config, model);
  const source = { config, model, assets };
  const trainings = config.task === 'unsupervised' ? [] : trainingRecordings(source);
  if (config.task === 'pretrain') return modelPlaylist(config.name, model, trainings, flags);
  const episodes = numbers.map((n) => episodeRecording(source, plan, n, recorded?.get(n)));
  return {
    title: config.name,
    recordings: [...episodes, ...trainings, ...modelRecordings(model)],
    first: episodes[0].id,
    tours: !flags.episodes && !recorded,
    known: model.modules.at(0)?.objects ?? [],
  };
}

function chooseEpisodes(
  { episodeCount }: Plan,
  wanted: readonly number[] | undefined,
  recorded: Recorded | undefined,
): number[] {
  const absent = wanted?.find((episode) => episode >= episodeCount);
  if (absent !== undefined) {
    throw new InputError(
      `There is no episode ${absent}. This experiment has episodes 0 to ${episodeCount - 1}.`,
    );
  }
  const run = [...(recorded?.keys() ?? [])].filter((episode) => episode < episodeCount);
  const all = run.length > 0 ? run : range(Math.min(episodeCount, MAX_EPISODES_LISTED));
  return [...new Set(wanted ?? all)].slice(0, MAX_EPISODES_LISTED);
}

function episodeRecording(
  source: EpisodeSource,
  plan: Plan,
  episode: number,
  recorded: ReportedEpisode | undefined,
): Recording {
  const result = recorded ? ` (${recorded.performance})` : '';
  return {
    id: `episode-${episode}`,
    group: 'Episodes',
    label: `Episode ${episode}: ${plan.episode(episode).name}${result}`,
    async play(send): Promise<void> {
      const specs = (inSeries(source.config) ? range(episode + 1) : [episode]).map((n) =>
        plan.episode(n),
      );
      const answer = await recordEpisode(source, specs, send);
      const { performance, steps } = recorded ?? {};
      const same =
        performance === answer.primary_performance && steps === answer.monty_matching_steps;
      if (same || !recorded) return;
      const text = `The run recorded "${recorded.performance}" after ${steps ?? 0} steps, and this differs. Its model, meshes, settings or version of Monty have changed since.`;
      await send({ kind: 'notice', text });
    },
  };
}

function trainingRecordings(source: EpisodeSource): Recording[] {
  return source.assets.sources.map(({ name }, at) => ({
    id: `lesson-${at}`,
    group: 'Learning',
    label: `Learn: ${name}`,
    play: (send) => recordTraining(source, name, send),
  }));
}

function modelRecordings({ modules }: Model): Recording[] {
  return modules.flatMap(({ id, objects }, module) =>
    objects.map((object, at): Recording => ({
      id: `model-${module}-${at}`,
      group: modules.length > 1 ? `Models of ${id}` : 'Models',
      label: `Model: ${object.name}`,
      play: (send) => recordModel(object, send),
    })),
  );
}
