import { WORK_CENTRE } from '../../frameworks/environments/robot/table.js';
import { demo, distinct, noise, random, type Trait } from '../traits.js';

const arm: Trait = {
  description: 'a camera on a robot arm',
  robot: {},
  agent: { type: 'distant' },
  episodes: { positions: [WORK_CENTRE], maxMatchingSteps: 100, maxTotalSteps: 200 },
};

export const ROBOT_PRESETS: Readonly<Record<string, readonly Trait[]>> = {
  robot_demo: [demo, random(2), noise, arm],
  randrot_noise_10distinctobj_robot_arm: [distinct, random(3), noise, arm],
};
