import type { Config } from '../schema.js';
import type { WiredAgent } from '../wiring.js';
import { ACTION_SPACES } from '../../frameworks/embodiment/actions.js';
import type { SensorAddress } from '../../frameworks/embodiment/observation.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { add, scale as scaled, type Vec3 } from '../../frameworks/geometry/vector.js';
import { getGoodView, touchObject, type Positioning } from '../../frameworks/motor/positioning.js';
import type { AgentSpec } from '../../frameworks/simulator/simulator.js';
import type { ScaleRange } from './rig-scale.js';

/** Metres, at scale 1. */
const LENGTHS = {
  surface: { start: 0.1, range: 0.025, reach: 0.05, viewFinderBehind: 0.03 },
  distant: { start: 0.2, range: 0.04, reach: 0.25, viewFinderBehind: 0 },
};
const NEAR_PLANE = 0.01;
const NEAREST_START = 0.05;
const VIEW_FINDER = 'view_finder';

/** One agent and its sensors, sized for one episode. */
export interface Rig {
  readonly type: Config['agent']['type'];
  readonly agent: AgentSpec;
  /** The sensor that the policy steers by. */
  readonly patch: SensorAddress;
  readonly viewFinderId: string;
  /** Multiplies the lengths that the config gives for steps, windows and spacings. */
  readonly scale: number;
  /** Metres: where the patch is held from a surface that it is sent to, and how far it senses. */
  readonly range: number;
  readonly reach: number;
  readonly positioning: Positioning;
}

/** A small object needs finer steps, but the patch can stay as far from it. */
const travelAt = (scale: number): number => Math.max(1, scale);

/** Where the config gives one of the two, the other leaves as much room beyond a target as before it. */
function lengthsOf(agent: Config['agent'], scale: number): { range: number; reach: number } {
  const usual = LENGTHS[agent.type];
  const travel = travelAt(scale);
  const range = agent.range ?? Math.min(usual.range * travel, (agent.reach ?? Infinity) / 2);
  return { range, reach: agent.reach ?? Math.max(usual.reach * travel, 2 * range) };
}

/** @param anywhere has the patch start on a random part of the object, and not on its middle */
export function buildRig(
  wired: WiredAgent,
  scale: number,
  objectPosition: Vec3,
  anywhere?: Random,
): Rig {
  const { id, agent, sensors } = wired;
  const { type } = agent;
  const { range, reach } = lengthsOf(agent, scale);
  const steering = {
    patch: { agentId: id, sensorId: sensors[0].id },
    viewFinderId: VIEW_FINDER,
    range,
  };
  return {
    ...{ ...steering, type, scale, reach },
    positioning:
      type === 'surface'
        ? touchObject({ ...steering, anywhere })
        : getGoodView({ ...steering, anywhere, goodViewShare: 0.5, farthest: 0.8 * reach }),
    agent: mountRig(
      wired,
      { min: scale, typical: scale, max: scale },
      startingPosition(agent, scale, objectPosition),
    ),
  };
}

export function startingPosition(
  { type, position }: Config['agent'],
  scale: number,
  objectPosition: Vec3,
): Vec3 {
  const distance = Math.max(NEAREST_START, LENGTHS[type].start * scale);
  return position ?? add(objectPosition, [0, 0, distance]);
}

/** The agent's cameras, which are fixed before an episode, and so must serve every scale that it may need. */
export function mountRig(
  { id, agent, policy, sensors }: WiredAgent,
  { min, typical, max }: ScaleRange,
  position: Vec3,
): AgentSpec {
  const { type } = agent;
  const near = NEAR_PLANE * travelAt(min);
  const bounded = policy.method !== 'classic' && max < Infinity;
  const patches = sensors.map(({ id: sensorId, offset, sensor: { resolution, zoom } }) => ({
    ...{ id: sensorId, width: resolution, height: resolution, zoom, near },
    far: bounded ? lengthsOf(agent, max).reach : undefined,
    position: scaled(offset, typical),
  }));
  const behind: Vec3 = [0, 0, LENGTHS[type].viewFinderBehind * travelAt(min)];
  return {
    id,
    position,
    actionSpace: ACTION_SPACES[type],
    sensors: [...patches, { id: VIEW_FINDER, width: 64, height: 64, near, position: behind }],
  };
}
