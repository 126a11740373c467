import type { Config } from '../../../configs/schema.js';
import { wiringOf } from '../../../configs/wiring.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { Progress } from '../../../loggers/progress.js';
import { objectSet } from '../../io/meshes/object-set.js';
import { refuseKeys } from '../refuse-keys.js';
import type { EpisodeSpec, Plan } from '../scenario.js';
import { itinerary, roomSettings } from './itinerary.js';
import { openRoom } from './room.js';

/** An epoch arranges the objects anew, and visits each once. */
export async function plan(config: Config, progress: Progress): Promise<Plan> {
  checkKeys(config);
  // A room that cannot be used is refused before anything is learned.
  const room = await openRoom(roomSettings(config), (message) => progress.warn(message));
  room.physics.free();
  const sources = objectSet(config.objects, config.objects.names);
  const names = sources.map(({ name }) => name);
  return {
    sources,
    episodeCount: names.length * config.episodes.epochs,
    episode(episode): EpisodeSpec {
      const epoch = Math.floor(episode / names.length);
      return { episode, epoch, name: itinerary(config, names, epoch)[episode % names.length].name };
    },
    defaultModel: (pretrain) => pretrain(config),
  };
}

function checkKeys(config: Config): void {
  const { task, environment, episodes } = config;
  const [{ agent, policy }, ...otherAgents] = wiringOf(config).agents;
  if (agent.type !== 'distant' || otherAgents.length > 0) {
    throw new InputError('A room is toured by one distant agent. Set "agent.type" to distant.');
  }
  refuseKeys('room', {
    task: task !== 'evaluate',
    environment: environment !== null,
    'agent.position': agent.position !== null,
    'policy.method': policy.method !== 'default',
    'policy.type': policy.type !== 'auto',
    'policy.plugin': policy.plugin !== null,
    'episodes.rotations': episodes.rotations !== 'random',
    'episodes.positions': String(episodes.positions) !== '0,1.5,0',
    'episodes.scales': episodes.scales.flat().some((factor) => factor !== 1),
    'episodes.distractors': episodes.distractors > 0,
    'episodes.reset': !episodes.reset,
  });
}
