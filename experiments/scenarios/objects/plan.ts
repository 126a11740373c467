import type { Config } from '../../../configs/schema.js';
import { objectSet } from '../../io/meshes/object-set.js';
import type { Plan } from '../scenario.js';

/** Shows each of the config's objects once an epoch. */
export function plan(config: Config): Plan {
  const sources = objectSet(config.objects, config.objects.names);
  return {
    sources,
    episodeCount: sources.length * config.episodes.epochs,
    episode: (episode) => ({
      episode,
      epoch: Math.floor(episode / sources.length),
      name: sources[episode % sources.length].name,
    }),
    defaultModel: (pretrain) => pretrain(config),
  };
}
