import type { Config } from '../schema.js';
import type { WiredAgent } from '../wiring.js';
import { ACTION_SPACES } from '../../frameworks/embodiment/actions.js';
import type { SensorAddress } from '../../frameworks/embodiment/observation.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { add, scale as scaled, type Vec3 } from '../../frameworks/geometry/vector.js';
import { getGoodView, touchObject, type Positioning } from '../../frameworks/motor/positioning.js';
import type { AgentSpec } from '../../frameworks/simulator/simulator.js';

/** Metres, at scale 1. */
const LENGTHS = {
  surface: { start: 0.1, range: 0.025, reach: 0.05, viewFinderBehind: 0.03 },
  distant: { start: 0.2, range: 0.04, reach: 0.25, viewFinderBehind: 0 },
};
const NEAR_PLANE = 0.01;
const NEAREST_START = 0.05;
/** The longest sides, in metres, that the rig suits without scaling. */
const SUITED_SIZES = { least: 0.04, most: 0.3 };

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

/** With `auto`, the power of two that brings the object to a size that the rig suits. */
export function rigScale({ scale }: Config['agent'], longestSide: number): number {
  if (scale !== 'auto') return scale;
  if (longestSide > SUITED_SIZES.most)
    return 2 ** Math.ceil(Math.log2(longestSide / SUITED_SIZES.most));
  return 2 ** Math.min(0, Math.floor(Math.log2(longestSide / SUITED_SIZES.least)));
}

/** @param anywhere has the patch start on a random part of the object, and not on its middle */
export function buildRig(
  { id, agent, policy, sensors }: WiredAgent,
  scale: number,
  objectPosition: Vec3,
  anywhere?: Random,
): Rig {
  const { type } = agent;
  const lengths = LENGTHS[type];
  // A small object needs finer steps, but the patch can stay as far from it.
  const travel = Math.max(1, scale);
  const [range, reach, near] = [
    lengths.range * travel,
    lengths.reach * travel,
    NEAR_PLANE * travel,
  ];
  const steering = {
    patch: { agentId: id, sensorId: sensors[0].id },
    viewFinderId: 'view_finder',
    range,
  };
  const patches = sensors.map(({ id: sensorId, offset, sensor: { resolution, zoom } }) => ({
    ...{ id: sensorId, width: resolution, height: resolution, zoom, near },
    far: policy.method === 'classic' ? undefined : reach,
    position: scaled(offset, scale),
  }));
  const behind: Vec3 = [0, 0, lengths.viewFinderBehind * travel];
  return {
    ...{ ...steering, type, scale, reach },
    positioning:
      type === 'surface'
        ? touchObject({ ...steering, anywhere })
        : getGoodView({ ...steering, anywhere, goodViewShare: 0.5, farthest: 0.8 * reach }),
    agent: {
      id,
      position:
        agent.position ??
        add(objectPosition, [0, 0, Math.max(NEAREST_START, lengths.start * scale)]),
      actionSpace: ACTION_SPACES[type],
      sensors: [
        ...patches,
        { id: steering.viewFinderId, width: 64, height: 64, near, position: behind },
      ],
    },
  };
}
