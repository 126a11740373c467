import { InputError } from '../frameworks/input/input-error.js';
import { suggest } from '../frameworks/input/suggest.js';
import { mergeLayers, type Layer } from './layers.js';
import { MODULE_PRESETS } from './module-presets.js';
import { ROOM_PRESETS } from './scenarios/room-presets.js';
import { FRAME_PRESETS } from './scenarios/frames-presets.js';
import { OMNIGLOT_PRESETS } from './scenarios/omniglot-presets.js';
import { ROBOT_PRESETS } from './scenarios/robot-presets.js';
import { SYSTEM_PRESETS } from './system-presets.js';
import {
  all,
  demo,
  depthNoise,
  distant,
  distinct,
  fixed,
  fromAfar,
  longer,
  noise,
  pretrain,
  random,
  similar,
  surface,
  type Trait,
} from './traits.js';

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
  ...SYSTEM_PRESETS,
  ...MODULE_PRESETS,
  ...ROOM_PRESETS,
  ...FRAME_PRESETS,
  ...OMNIGLOT_PRESETS,
  ...ROBOT_PRESETS,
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
