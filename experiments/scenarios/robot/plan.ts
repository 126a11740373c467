import type { Config } from '../../../configs/schema.js';
import { wiringOf } from '../../../configs/wiring.js';
import { permit } from '../../io/processes/permits.js';
import { plan as planObjects } from '../objects/plan.js';
import { refuseKeys } from '../refuse-keys.js';
import type { Plan } from '../scenario.js';

/** The objects are learned from their meshes as they float, and then shown to the robot. */
export function plan(config: Config): Plan {
  const { agents } = wiringOf(config);
  const remote = config.robot?.remote;
  refuseKeys('robot', {
    task: config.task !== 'evaluate',
    environment: config.environment !== null,
    'episodes.distractors': config.episodes.distractors > 0,
    agents: !remote && agents.length > 1,
    'policy.type': !remote && agents[0].policy.type !== 'auto',
    'policy.method': agents.some(({ policy }) => policy.method !== 'default'),
  });
  if (remote) permit(remote);
  return planObjects(config);
}
