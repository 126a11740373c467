import type { Config } from '../../../configs/schema.js';
import { wiringOf } from '../../../configs/wiring.js';
import { poseSampler } from '../../../frameworks/environments/pose-samplers.js';
import { Random } from '../../../frameworks/geometry/random.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { knownObjects } from '../../../frameworks/monty/parts.js';
import { buildLearners } from '../../../configs/assembly/monty.js';
import { inTurn, permitFor } from '../../io/processes/permits.js';
import type { AssetCache } from '../../io/meshes/asset-cache.js';
import { scoreEpisode } from '../scoring/episode-rows.js';
import { playEpisode } from '../play-episode.js';
import type { EpisodeSpec, EpisodeResult, OutputOptions, Series } from '../scenario.js';
import { armStage, remoteStage } from './stages.js';

/** Each episode has a robot, or a child process, of its own. */
export function openSeries(config: Config, model: Model, assetCache: AssetCache): Series {
  const remote = config.robot?.remote;
  const permit = remote && permitFor(remote);
  const wiring = wiringOf(config);
  const learners = buildLearners(config, model);
  const run = async (spec: EpisodeSpec, outputs: OutputOptions): Promise<EpisodeResult> => {
    const { episode, name } = spec;
    const random = new Random(config.seed, 'evaluation', episode);
    const pose = poseSampler(config.episodes)(spec, random.fork('pose'));
    const plan = {
      ...{
        environment: null,
        agents: wiring.agents,
        assets: assetCache.get,
        learners,
        episode,
        random,
      },
      expected: knownObjects(learners),
      target: { name, asset: await assetCache.load(name), ...pose },
    };
    const stage = await (remote ? remoteStage(plan, remote) : armStage(plan));
    try {
      const played = await playEpisode(stage, { config, spec, outputs, random });
      return { ...played.kept, ...scoreEpisode({ ...played, target: stage.truth() }) };
    } finally {
      await stage.environment.close();
    }
  };
  const exclusive = permit && !remote.parallel;
  return {
    model,
    run: (spec, outputs) =>
      exclusive ? inTurn(permit, () => run(spec, outputs)) : run(spec, outputs),
  };
}
