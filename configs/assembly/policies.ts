import type { Config } from '../schema.js';
import { constantSampler, uniformSampler } from '../../frameworks/embodiment/action-samplers.js';
import type { ActionSpace } from '../../frameworks/embodiment/actions.js';
import type { Random } from '../../frameworks/geometry/random.js';
import {
  informedPolicy,
  randomWalkPolicy,
  spiralPolicy,
} from '../../frameworks/motor/distant-policies.js';
import { withJumps } from '../../frameworks/motor/jumps.js';
import type { MotorCommand, MotorPolicy } from '../../frameworks/motor/motor-policy.js';
import { followingCurvature, wandering } from '../../frameworks/motor/steering.js';
import { SurfacePolicy } from '../../frameworks/motor/surface-policy.js';
import { replayPolicy } from '../../frameworks/motor/replay/replay.js';
import { usePlugin } from './plugins.js';
import { buildClassicPolicy } from './classic.js';
import { buildSaliencePolicy } from './other-modules.js';
import type { Rig } from './rig.js';

const SACCADES: ActionSpace = ['look_up', 'look_down', 'turn_left', 'turn_right'];

/** The commands that one episode's recording holds for an agent. */
export type Recordings = (path: string, agentId: string) => MotorCommand[];

export function buildPolicy(
  config: Config['policy'],
  rig: Rig,
  random: Random,
  recordings: Recordings,
): MotorPolicy {
  const { agentId } = rig.patch;
  if (config.type === 'replay') return replayPolicy(recordings(config.replay ?? '', agentId));
  if (config.method === 'classic' && !config.plugin) return buildClassicPolicy(config, rig, random);
  const builtIn = (): MotorPolicy => basePolicy(config, rig, random);
  const policy = config.plugin
    ? usePlugin('policy', config.plugin, { agentId, random, builtIn })
    : builtIn();
  return config.jumps ? withJumps(policy, { agentId, range: rig.range }) : policy;
}

function basePolicy(config: Config['policy'], rig: Rig, random: Random): MotorPolicy {
  const { patch, range, positioning } = rig;
  const { rotationDegrees } = config;
  const type =
    config.type === 'auto' ? (rig.type === 'surface' ? 'curvature' : 'informed') : config.type;
  if (type === 'surface' || type === 'curvature') {
    const stepLength = config.stepLength * rig.scale;
    const steering =
      type === 'surface'
        ? wandering(config.alpha, random)
        : followingCurvature({ ...config, revisitRadius: 3 * stepLength }, random);
    return new SurfacePolicy({ patch, range, stepLength, steering, positioning });
  }
  if (type === 'salience') return buildSaliencePolicy(config, rig, random);
  if (type === 'spiral') return spiralPolicy(patch.agentId, rotationDegrees);
  const sampler =
    config.sampler === 'constant'
      ? constantSampler(SACCADES, { rotationDegrees })
      : uniformSampler(SACCADES, { rotationDegrees: [0, 2 * rotationDegrees] });
  const walk = { agentId: patch.agentId, sampler, random };
  return type === 'informed'
    ? informedPolicy(walk, positioning)
    : randomWalkPolicy(walk, config.switchFrequency);
}
