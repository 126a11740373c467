import { STEERING_FEATURES } from '../frameworks/motor/classic/surface-cycle.js';
import { mergeLayers, type Layer } from './layers.js';
import type { Config, ConfigInput } from './schema.js';
import { wiringOf, type Wiring } from './wiring.js';

/** Monty tests for a match only after this many matching steps. */
const MIN_EVAL_STEPS = 20;

const FULL_FILTER = {
  distance: 0.01,
  nSteps: 20,
  normalDegrees: 45,
  features: { hsv: 0.1, principalCurvaturesLog: 2 },
};

/** Noise would pass every other test at every step. */
const DISTANCE_FILTER = {
  distance: 0.01,
  nSteps: null,
  normalDegrees: null,
  features: { hsv: null, principalCurvaturesLog: null },
};

const PARENT_FILTER = {
  distance: 0.05,
  nSteps: 100,
  features: { hsv: 0.2, principalCurvaturesLog: 4 },
};

const POLICY = { method: 'classic', stepLength: 0.004 } as const;
const NODE_FEATURES = { hsv: [0.1], principalCurvaturesLog: [1, 1] };

const SURFACE_MODELS: ConfigInput = {
  learning: {
    model: 'graph',
    graph: { distance: 0.01, normalDegrees: 22.5, features: NODE_FEATURES },
  },
  pretraining: { exploratorySteps: 1000, maxTotalSteps: 6000, policy: { jumps: false } },
};

const DISTANT_MODELS: ConfigInput = {
  learning: { graph: { distance: 0.001 } },
  pretraining: { agent: 'distant', exploratorySteps: 500, policy: { type: 'spiral' } },
};

/** Monty's five-module benchmarks key their weights to the wrong channel, and so have none. */
const MANY_PATCHES: ConfigInput = {
  learning: {
    graph: { normalDegrees: 90, features: { hsv: null, principalCurvaturesLog: null } },
    classic: { featureWeights: { hsv: 1 } },
  },
};

/** Only Monty 0.4 has a benchmark with distractors. */
const CLUTTER: ConfigInput = {
  learning: {
    classic: {
      bursts: null,
      evidenceUpdateThreshold: '80%',
      featureWeights: { hsv: [1, 0.5, 0.5] },
    },
  },
};

const NO_RESET: ConfigInput = { learning: { classic: { goals: { waitGrowthMultiplier: 1 } } } };

const LOGOS: ConfigInput = {
  learning: {
    model: 'grid',
    grid: { size: 0.3, voxelSize: 0.0015, maxNodes: 2000 },
    classic: {
      bursts: null,
      maxNneighbors: 3,
      xPercentThreshold: 10,
      tolerances: { hsv: [0.1, 1, 1] },
      featureWeights: { hsv: 1 },
    },
  },
};

const UNSUPERVISED: ConfigInput = {
  policy: { jumps: false },
  learning: {
    model: 'grid',
    grid: { size: 0.3, voxelSize: 0.006, maxNodes: 2000 },
    classic: {
      bursts: null,
      goals: null,
      maxNneighbors: 5,
      xPercentThreshold: 50,
      objectEvidenceThreshold: 100,
      requiredSymmetryEvidence: 20,
      minSteps: 100,
    },
  },
};

/** What turns an experiment into Monty's version of it. Its objects, poses and noise stay. */
export function classicLayer(config: Config): Layer {
  const methods: ConfigInput = {
    sensor: {
      method: 'classic',
      features: [...new Set([...config.sensor.features, ...STEERING_FEATURES])],
    },
    policy: { ...POLICY, rotationDegrees: turnDegrees(config) },
    learning: { matcher: 'classic' },
    pretraining: { policy: POLICY },
  };
  // The modules that work by elimination have no benchmark to take values from.
  if (config.learning.type !== 'evidence') return methods;
  const wiring = wiringOf(config);
  const stacked = wiring.modules.some(({ inputs }) => isParent(inputs, wiring));
  const manyPatches = !stacked && wiring.agents.some(({ sensors }) => sensors.length > 1);
  const logos = stacked || config.objects.dataset === 'logos';
  const { distractors, reset } = config.episodes;
  const when = (applies: boolean, layer: ConfigInput): Layer => (applies ? layer : {});
  return mergeLayers(
    methods,
    sensing(config),
    stepLimits(config, logos),
    agentSettings(config, wiring, logos || distractors > 0 || !reset),
    SURFACE_MODELS,
    when(manyPatches || config.pretraining.agent === 'distant', DISTANT_MODELS),
    when(manyPatches, MANY_PATCHES),
    manyPatches ? { modules: config.modules?.map((each) => ({ ...each, modelOf: null })) } : {},
    when(distractors > 0, CLUTTER),
    when(!reset, NO_RESET),
    when(logos, LOGOS),
    when(config.task === 'unsupervised', UNSUPERVISED),
    stacked ? parentGrids(config, wiring) : {},
  );
}

const isParent = (inputs: readonly string[], { modules }: Wiring): boolean =>
  modules.some(({ id }) => inputs.includes(id));

function sensing({ sensor: { noise, filter }, task }: Config): ConfigInput {
  const noisy = noise.location > 0 || Object.values(noise.features).some(Boolean);
  const unfiltered = !filter || (task === 'unsupervised' && !noisy);
  return {
    sensor: { filter: unfiltered ? null : noisy ? DISTANCE_FILTER : FULL_FILTER },
    learning: { classic: { maxNneighbors: noisy ? 10 : 5 } },
  };
}

/** Without labels, matching ends at once when nothing matches, so the episode has no floor. */
function stepLimits({ episodes, task }: Config, logos: boolean): ConfigInput {
  if (task === 'unsupervised') return {};
  const floor = Math.max(episodes.minMatchingSteps, MIN_EVAL_STEPS + 1);
  const ceiling = logos ? Math.max(100, floor) : Infinity;
  const maxMatchingSteps = Math.min(episodes.maxMatchingSteps, ceiling);
  const minMatchingSteps = Math.min(floor, maxMatchingSteps);
  return {
    episodes: { minMatchingSteps, maxMatchingSteps },
    learning: { classic: { minSteps: minMatchingSteps - 1 } },
  };
}

/**
 * Settles the policies that are `auto`, and gives each parent's sensor its coarser filter.
 * @param walks whether a distant agent takes small steps, and does not saccade by salience
 */
function agentSettings(config: Config, wiring: Wiring, walks: boolean): Layer {
  const types = wiring.agents.map(({ agent, policy }) => {
    if (policy.type !== 'auto') return policy.type;
    if (agent.type === 'distant') return walks ? 'informed' : 'salience';
    return config.task === 'unsupervised' ? 'surface' : 'curvature';
  });
  const shared = types.every((type) => type === types[0]);
  const feedsParent = (id: string): boolean =>
    wiring.modules.some(({ inputs }) => inputs[0] === id && isParent(inputs, wiring));
  return {
    policy: shared ? { type: types[0] } : {},
    agents: config.agents?.map((agent, at) => ({
      ...agent,
      policy: shared ? agent.policy : { ...agent.policy, type: types[at] },
      sensors: agent.sensors.map((sensor) =>
        feedsParent(sensor.id) ? { filter: PARENT_FILTER, ...sensor } : sensor,
      ),
    })),
  };
}

function parentGrids({ modules }: Config, wiring: Wiring): Layer {
  const grid = { size: 0.4, voxelSize: 0.002 };
  return {
    modules: modules?.map((each) => (isParent(each.inputs, wiring) ? { grid, ...each } : each)),
  };
}

/** Monty's eye turns further among distractors. A patch on a photograph keeps its own stride. */
function turnDegrees({ frames, policy, episodes }: Config): number {
  return frames ? policy.rotationDegrees : episodes.distractors > 0 ? 10 : 5;
}
