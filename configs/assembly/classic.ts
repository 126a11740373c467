import type { Config } from '../schema.js';
import { constantSampler, uniformSampler } from '../../frameworks/embodiment/action-samplers.js';
import type { ActionSpace } from '../../frameworks/embodiment/actions.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { classicMatcher } from '../../frameworks/learning/classic/classic-matcher.js';
import type { MatcherFactory } from '../../frameworks/learning/matcher.js';
import { withCheckedJumps } from '../../frameworks/motor/classic/checked-jumps.js';
import { stepwiseGoodView } from '../../frameworks/motor/classic/good-view.js';
import { averagedHeading, curvatureHeading } from '../../frameworks/motor/classic/headings.js';
import { reversingWalk } from '../../frameworks/motor/classic/informed-walk.js';
import { SurfaceCycle } from '../../frameworks/motor/classic/surface-cycle.js';
import type { ViewFinder } from '../../frameworks/motor/classic/view-finder.js';
import { randomWalkPolicy, spiralPolicy } from '../../frameworks/motor/distant-policies.js';
import type { MotorPolicy } from '../../frameworks/motor/motor-policy.js';
import type { Maneuver, Positioning } from '../../frameworks/motor/positioning.js';
import {
  classicSensorModule,
  withoutFirstFrame,
} from '../../frameworks/sensors/classic/classic-sensor-module.js';
import type { PatchSensorOptions } from '../../frameworks/sensors/patch-sensor-module.js';
import type { SensorModule } from '../../frameworks/sensors/sensor-module.js';
import { buildSaliencePolicy } from './other-modules.js';
import { present } from './present.js';
import type { Rig } from './rig.js';

/** Metres, at scale 1. */
const BACKDROP = 1;
const DISTANT_RANGE = 0.03;
const APPROACH_STEP = 0.01;
const REVISIT_RADIUS = 0.025;
/** A jump ends this many times farther from the surface than the agent likes to be. */
const JUMP_RANGES = 1.5;
const SACCADES: ActionSpace = ['look_up', 'look_down', 'turn_left', 'turn_right'];

/** Distances from the object grow with a large one, but do not shrink with a small one. */
const fitted = (metres: number, { scale }: Rig): number => metres * Math.max(1, scale);

const viewFinderOf = (rig: Rig): ViewFinder => ({
  agentId: rig.patch.agentId,
  sensorId: rig.viewFinderId,
  backdrop: fitted(BACKDROP, rig),
});

export function buildClassicMatcher({ classic }: Config['learning']): MatcherFactory {
  return classicMatcher({
    ...classic,
    tolerances: present(classic.tolerances),
    featureWeights: present(classic.featureWeights),
  });
}

export function buildClassicSensor(
  config: Config['sensor'],
  options: PatchSensorOptions,
  rig: Rig,
): SensorModule {
  const touch = rig.type === 'surface';
  const module = classicSensorModule({
    ...options,
    ...config.classic,
    backdrop: touch ? rig.reach : fitted(BACKDROP, rig),
    feelsOffCenter: touch,
  });
  return touch ? withoutFirstFrame(module) : module;
}

export function buildClassicPolicy(
  config: Config['policy'],
  rig: Rig,
  random: Random,
): MotorPolicy {
  const touch = rig.type === 'surface';
  const policy = touch ? surfacePolicy(config, rig, random) : distantPolicy(config, rig, random);
  const range = touch ? rig.range : fitted(DISTANT_RANGE, rig);
  return config.jumps ? withCheckedJumps(policy, viewFinderOf(rig), JUMP_RANGES * range) : policy;
}

/** The surface agent has none: its policy touches the object within the episode. */
export function buildClassicPositioning(rig: Rig): Positioning {
  if (rig.type === 'surface') return stayPut;
  return stepwiseGoodView({
    viewFinder: viewFinderOf(rig),
    patchId: rig.patch.sensorId,
    goodViewShare: 0.5,
    nearest: fitted(DISTANT_RANGE, rig),
    stepLength: fitted(APPROACH_STEP, rig),
  });
}

function* stayPut(): Maneuver {
  yield* [];
  return false;
}

function surfacePolicy(config: Config['policy'], rig: Rig, random: Random): MotorPolicy {
  return new SurfaceCycle({
    viewFinder: viewFinderOf(rig),
    range: rig.range,
    stepLength: config.stepLength * rig.scale,
    heading:
      config.type === 'surface'
        ? averagedHeading(config.alpha, random)
        : curvatureHeading({ ...config, revisitRadius: REVISIT_RADIUS * rig.scale }, random),
    random,
  });
}

function distantPolicy(config: Config['policy'], rig: Rig, random: Random): MotorPolicy {
  const { type, rotationDegrees } = config;
  const { agentId, backdrop } = viewFinderOf(rig);
  if (type === 'spiral') return spiralPolicy(agentId, rotationDegrees);
  if (type === 'salience') {
    // Monty does not search for an object that its view finder has lost.
    return buildSaliencePolicy(config, { ...rig, reach: backdrop, positioning: stayPut }, random);
  }
  const sampler =
    config.sampler === 'constant'
      ? constantSampler(SACCADES, { rotationDegrees })
      : uniformSampler(SACCADES, { rotationDegrees: [0, 2 * rotationDegrees] });
  const walk = { agentId, sampler, random };
  return type === 'random_walk'
    ? randomWalkPolicy(walk, config.switchFrequency)
    : reversingWalk(walk);
}
