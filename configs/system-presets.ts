import {
  LOGO_OBJECTS,
  LOGO_PARTS,
  LOGO_SHAPES,
} from '../frameworks/simulator/generated/logo-set.js';
import { CUBE_ROTATIONS } from './schema.js';
import {
  all,
  distant,
  distinct,
  fixed,
  noise,
  pretrain,
  random,
  similar,
  surface,
  type Trait,
} from './traits.js';
import { votingRig } from './voting-rig.js';

const fiveModules: Trait = { ...votingRig(5, true), description: '5 voting modules' };
const fiveModels: Trait = {
  ...votingRig(5, false),
  description: 'a model for each of 5 modules',
  pretraining: { agent: 'distant' },
};

const fingerAndEye: Trait = {
  description: 'a finger and an eye that vote',
  agents: [
    { id: 'hand', type: 'surface', sensors: [{ id: 'finger' }] },
    { id: 'head', type: 'distant', sensors: [{ id: 'eye' }] },
  ],
  modules: [
    { id: 'LM_0', inputs: ['finger'], votesFrom: ['LM_1'] },
    { id: 'LM_1', inputs: ['eye'], votesFrom: ['LM_0'], modelOf: 'LM_0' },
  ],
  episodes: { minLmsMatch: 2 },
};

const crowded: Trait = {
  description: '10 distractors',
  episodes: { distractors: 10 },
  learning: { world: 'cluttered' },
};

const swapped: Trait = {
  description: 'swapped without a reset',
  episodes: { reset: false, minMatchingSteps: 100, maxMatchingSteps: 100 },
  learning: { world: 'changing' },
};

const unlabelled: Trait = {
  description: 'learned without labels',
  task: 'unsupervised',
  episodes: { exploratorySteps: 1000, maxMatchingSteps: 4000, maxTotalSteps: 4000 },
  // A wrong match spoils a model, so it looks for longer before it decides.
  learning: { minReadings: 100, unknownAfter: 150, posePatience: 200 },
};

/**
 * A model from one episode has that episode's shading in it. Held to its brightness, a mug would be
 * turned to where the light fits and not to where its handle is.
 */
const underOneLight = (hueError: number, saturationError: number): Trait => ({
  learning: { features: { hsv: { errors: [hueError, saturationError, 0.3] } } },
});

/** Tells a module that its sensor has no noise, so that it does not excuse small differences. */
const exact: Trait = {
  learning: { locationError: 0.0005, features: { hsv: { errors: [0.03, 0.05, 0.15] } } },
};

const withoutLabels = [random(10), surface, unlabelled, exact, underOneLight(0.03, 0.05)];

const logos: Trait = {
  description: '19 generated shapes with logos',
  objects: { dataset: 'logos', names: [...LOGO_OBJECTS] },
  episodes: { epochs: CUBE_ROTATIONS.length, rotations: CUBE_ROTATIONS },
  agent: { type: 'distant', scale: 1 },
  pretraining: { agent: 'distant' },
  // Models of one shape differ only by where their nodes fell, which must not decide.
  learning: { objectMargin: 20 },
};

const child = {
  id: 'LM_0',
  inputs: ['patch_0'],
  objects: [...LOGO_SHAPES, ...LOGO_PARTS],
  world: 'composite',
  // Nothing but its print fixes how a flat part lies, and the parent can do without.
  posePatience: 20,
  objectMargin: 10,
};
const parent = { id: 'LM_1', inputs: ['patch_1', 'LM_0'] };

const twoLevels: Trait = {
  description: 'a parent module over one that knows the parts',
  agents: [{ id: 'agent_id_0', sensors: [{ id: 'patch_0' }, { id: 'patch_1', zoom: 5 }] }],
  modules: [child, parent],
};

const colourBlind: Trait = {
  description: 'the parent sees no colour',
  modules: [child, { ...parent, features: { hsv: null } }],
};

/** Experiments with many modules, with a hierarchy, without labels, or in a less tidy world. */
export const SYSTEM_PRESETS: Readonly<Record<string, readonly Trait[]>> = {
  randrot_noise_10distinctobj_5lms_dist_agent: [distinct, random(10), noise, distant, fiveModules],
  randrot_noise_77obj_5lms_dist_agent: [all, random(1), noise, distant, fiveModules],
  randrot_noise_10distinctobj_finger_and_eye: [distinct, random(10), noise, fingerAndEye],
  supervised_pre_training_5lms: [distinct, pretrain, fiveModels],
  supervised_pre_training_5lms_all_objects: [all, pretrain, fiveModels],
  base_10multi_distinctobj_dist_agent: [distinct, fixed(14), distant, crowded],
  unsupervised_inference_distinctobj_dist_agent: [distinct, random(10), noise, distant, swapped],
  unsupervised_inference_distinctobj_surf_agent: [distinct, random(10), noise, surface, swapped],
  surf_agent_unsupervised_10distinctobj: [distinct, ...withoutLabels],
  surf_agent_unsupervised_10distinctobj_noise: [
    distinct,
    random(10),
    noise,
    surface,
    unlabelled,
    underOneLight(0.1, 0.1),
  ],
  surf_agent_unsupervised_10simobj: [similar, ...withoutLabels],
  base_infer_objects_with_stickers_monolithic_models: [logos, exact, { description: 'one module' }],
  base_infer_objects_with_stickers_comp_models: [logos, exact, twoLevels],
  base_infer_objects_with_stickers_colorblind_parent: [logos, exact, twoLevels, colourBlind],
  supervised_pre_training_objects_with_stickers_comp_models: [logos, exact, twoLevels, pretrain],
};
