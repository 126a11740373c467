import type { Config } from '../../../configs/schema.js';
import { inFeedingOrder, wiringOf } from '../../../configs/wiring.js';
import { poseSampler } from '../../../frameworks/environments/pose-samplers.js';
import { Random } from '../../../frameworks/geometry/random.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { knownObjects } from '../../../frameworks/monty/parts.js';
import { buildLearner, knowledgeOf } from '../../../configs/assembly/learning.js';
import { inTurn, permitFor } from '../../io/processes/permits.js';
import type { AssetShelf } from '../../io/meshes/asset-cache.js';
import { scoreEpisode } from '../scoring/episode-rows.js';
import { playEpisode } from '../play-episode.js';
import type { EpisodeOrder, EpisodeResult, Keeping, Series } from '../scenario.js';
import { armStage, remoteStage } from './stages.js';

/** Each episode has a robot, or a child process, of its own. */
export function openSeries(config: Config, model: Model, shelf: AssetShelf): Series {
  const remote = config.robot?.remote;
  const permit = remote && permitFor(remote);
  const wiring = wiringOf(config);
  const learners = inFeedingOrder(wiring).map((module) =>
    buildLearner(config, module, knowledgeOf(model, module)),
  );
  const run = async (order: EpisodeOrder, keeping: Keeping): Promise<EpisodeResult> => {
    const { episode, name } = order;
    const random = new Random(config.seed, 'evaluation', episode);
    const pose = poseSampler(config.episodes)(order, random.fork('pose'));
    const plan = {
      ...{ environment: null, agents: wiring.agents, assets: shelf.get, learners, episode, random },
      expected: knownObjects(learners),
      target: { name, asset: await shelf.load(name), ...pose },
    };
    const stage = await (remote ? remoteStage(plan, remote) : armStage(plan));
    try {
      const played = await playEpisode(stage, { config, order, keeping, random });
      return { ...played.kept, ...scoreEpisode({ ...played, target: stage.truth() }) };
    } finally {
      await stage.environment.close();
    }
  };
  const exclusive = permit && !remote.parallel;
  return {
    model,
    run: (order, keeping) =>
      exclusive ? inTurn(permit, () => run(order, keeping)) : run(order, keeping),
  };
}
