import { BENCHMARK_NOISE } from '../frameworks/sensors/noise.js';
import { CUBE_ROTATIONS, type ConfigInput } from './schema.js';
import { ALL_OBJECTS, DISTINCT_OBJECTS, SIMILAR_OBJECTS } from './ycb-objects.js';

/** One aspect of an experiment. A preset's description lists those of its traits. */
export type Trait = ConfigInput;

const ycb = (description: string, names: string[]): Trait => ({
  description,
  objects: { dataset: 'ycb', up: 'z', names },
  agent: { scale: 1 },
});
export const distinct = ycb('10 distinct objects', DISTINCT_OBJECTS);
export const similar = ycb('10 similar objects', SIMILAR_OBJECTS);
export const all = ycb('77 objects', ALL_OBJECTS);

export const fixed = (epochs: number): Trait => ({
  description: `${epochs} fixed rotations`,
  episodes: { epochs, rotations: CUBE_ROTATIONS },
});
export const random = (epochs: number): Trait => ({
  description: `${epochs} random rotations`,
  episodes: { epochs, rotations: 'random' },
});

export const distant: Trait = {
  description: 'distant agent',
  agent: { type: 'distant' },
  policy: { rotationDegrees: 10 },
};
export const surface: Trait = {
  description: 'surface agent',
  agent: { type: 'surface' },
  episodes: { maxTotalSteps: 5000 },
};
export const longer: Trait = { episodes: { maxTotalSteps: 6000 } };

export const noise: Trait = { description: 'noise', sensor: { noise: BENCHMARK_NOISE } };
export const depthNoise: Trait = {
  description: 'depth noise',
  sensor: { transforms: [{ type: 'depth_noise', sigma: 0.001 }] },
};

export const pretrain: Trait = { description: 'learned and saved', task: 'pretrain' };
export const fromAfar: Trait = {
  description: 'models made by the distant agent',
  pretraining: { agent: 'distant', policy: { type: 'spiral' } },
};

export const demo: Trait = {
  description: '6 generated objects, with nothing to download',
  objects: { dataset: 'generated' },
};
