import {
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

const SPIRAL = { type: 'spiral', jumps: false } as const;

/** The displacement module knows only its stored nodes, so it is shown the path that it learned. */
const replay: Trait = {
  description: 'the pretraining path replayed',
  sensor: { filter: null },
  policy: SPIRAL,
  learning: {
    type: 'displacement',
    model: 'graph',
    graph: { distance: 0.00001, normalDegrees: 0.1 },
    displacement: { k: 40, tolerance: 0.0001 },
  },
  pretraining: { agent: 'distant', policy: SPIRAL, exploratorySteps: 50 },
};

const displacements: Trait = {
  description: 'displacements, 5 random positions',
  learning: { displacement: { matchAttribute: 'displacement' } },
  episodes: { epochs: 5, rotations: [[0, 0, 0]], positions: 'random' },
  pretraining: { rotations: [[0, 0, 0]] },
};

const pointPairs: Trait = {
  description: 'point-pair features',
  learning: { displacement: { matchAttribute: 'ppf' } },
};

const features: Trait = {
  description: 'features at locations, by elimination',
  learning: { type: 'feature' },
  episodes: { maxMatchingSteps: 100 },
};

const sdrs: Trait = { description: 'SDRs that overlap as they resemble', learning: { sdr: {} } };

const salience: Trait = { description: 'saccades by salience', policy: { type: 'salience' } };

export const MODULE_PRESETS: Readonly<Record<string, readonly Trait[]>> = {
  displacement_10distinctobj_dist_agent: [distinct, displacements, replay, distant],
  ppf_10distinctobj_dist_agent: [distinct, fixed(14), pointPairs, replay, distant],
  feature_10distinctobj_surf_agent: [distinct, random(3), features, surface],
  sdr_training_10simobj: [similar, pretrain, sdrs],
  salience_10distinctobj_dist_agent: [distinct, random(10), noise, salience, distant],
};
