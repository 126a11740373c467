import { InputError } from '../frameworks/input/input-error.js';
import { suggest } from '../frameworks/input/suggest.js';
import { BENCHMARK_NOISE } from '../frameworks/sensors/noise.js';
import { mergeLayers, type Layer } from './layers.js';
import { CUBE_ROTATIONS, type ConfigInput } from './schema.js';
import { ALL_OBJECTS, DISTINCT_OBJECTS, SIMILAR_OBJECTS } from './ycb-objects.js';

/** One aspect of an experiment. A preset's description lists those of its traits. */
type Trait = ConfigInput;

const ycb = (description: string, names: string[]): Trait => ({
  description,
  objects: { dataset: 'ycb', up: 'z', names },
  agent: { scale: 1 },
});
const distinct = ycb('10 distinct objects', DISTINCT_OBJECTS);
const similar = ycb('10 similar objects', SIMILAR_OBJECTS);
const all = ycb('77 objects', ALL_OBJECTS);

const fixed = (epochs: number): Trait => ({
  description: `${epochs} fixed rotations`,
  episodes: { epochs, rotations: CUBE_ROTATIONS },
});
const random = (epochs: number): Trait => ({
  description: `${epochs} random rotations`,
  episodes: { epochs, rotations: 'random' },
});

const distant: Trait = { description: 'distant agent', agent: { type: 'distant' } };
const surface: Trait = {
  description: 'surface agent',
  agent: { type: 'surface' },
  episodes: { maxTotalSteps: 5000 },
};
const longer: Trait = { episodes: { maxTotalSteps: 6000 } };

export const noise: Trait = { description: 'noise', sensor: { noise: BENCHMARK_NOISE } };
const depthNoise: Trait = {
  description: 'depth noise',
  sensor: { transforms: [{ type: 'depth_noise', sigma: 0.001 }] },
};

const pretrain: Trait = { description: 'learned and saved', task: 'pretrain' };
const fromAfar: Trait = {
  description: 'models made by the distant agent',
  pretraining: { agent: 'distant', policy: { type: 'spiral' } },
};

const demo: Trait = {
  description: '6 generated objects, with nothing to download',
  objects: { dataset: 'generated' },
};

const TRAITS: Readonly<Record<string, readonly Trait[]>> = {
  demo: [demo, random(5), noise, surface],
  base_config_10distinctobj_dist_agent: [distinct, fixed(14), distant],
  base_config_10distinctobj_surf_agent: [distinct, fixed(14), surface],
  randrot_10distinctobj_surf_agent: [distinct, random(10), surface],
  randrot_noise_10distinctobj_dist_agent: [distinct, random(10), noise, distant],
  randrot_noise_10distinctobj_dist_on_distm: [distinct, random(10), noise, distant, fromAfar],
  randrot_noise_10distinctobj_surf_agent: [distinct, random(10), noise, surface],
  randomrot_rawnoise_10distinctobj_surf_agent: [distinct, random(10), noise, depthNoise, surface],
  base_10simobj_surf_agent: [similar, fixed(14), surface],
  randrot_noise_10simobj_dist_agent: [similar, random(10), noise, distant],
  randrot_noise_10simobj_surf_agent: [similar, random(10), noise, surface, longer],
  base_77obj_dist_agent: [all, fixed(3), distant],
  base_77obj_surf_agent: [all, fixed(3), surface],
  randrot_noise_77obj_dist_agent: [all, random(3), noise, distant],
  randrot_noise_77obj_surf_agent: [all, random(3), noise, surface],
  only_surf_agent_training_10obj: [distinct, pretrain],
  only_surf_agent_training_10simobj: [similar, pretrain],
  only_surf_agent_training_allobj: [all, pretrain],
  supervised_pre_training_base: [distinct, pretrain, fromAfar],
};

export const PRESET_NAMES: readonly string[] = Object.keys(TRAITS);

/** @throws InputError suggesting the nearest name */
export function preset(name: string): Layer & { readonly description: string } {
  if (!Object.hasOwn(TRAITS, name)) {
    throw new InputError(
      `There is no preset or config file "${name}". ${suggest(name, PRESET_NAMES)}`,
    );
  }
  const traits = TRAITS[name];
  const description = traits.flatMap((trait) => trait.description ?? []).join(', ');
  return { ...mergeLayers(...traits), name, description };
}
