import { resolveConfig } from '../../../configs/resolve.js';
import { wiringOf } from '../../../configs/wiring.js';
import { buildLearner } from '../../../configs/assembly/learning.js';

/** Makes modules as an experiment with this `learning` section would. */
export function makerOf(learning) {
  const config = resolveConfig({ learning }, 'test');
  const [wired] = wiringOf(config).modules;
  return (learned) => buildLearner(config, { ...wired, id: learned.id }, learned).module;
}

export const CLASSIC = { matcher: 'classic' };
export const PPF = { type: 'displacement', model: 'graph' };
export const DISPLACEMENT = { ...PPF, displacement: { matchAttribute: 'displacement' } };
export const FEATURE = { type: 'feature' };
