import { buildRig, mountRig, startingPosition, type Rig } from '../../configs/assembly/rig.js';
import { rigScale, scaleForSize, scaleRange } from '../../configs/assembly/rig-scale.js';
import type { WiredAgent } from '../../configs/wiring.js';
import type { DataLoader } from '../../frameworks/embodiment/data-loader.js';
import type { Percept, SensorAddress } from '../../frameworks/embodiment/observation.js';
import { sensorToWorld } from '../../frameworks/embodiment/proprioception.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { rotate } from '../../frameworks/geometry/rotation.js';
import { FORWARD, longestSide, type Vec3 } from '../../frameworks/geometry/vector.js';
import type { LearnedObject } from '../../frameworks/memory/graph-memory.js';
import { lookAt, returnTo } from '../../frameworks/motor/placement.js';
import { apparentSize } from '../../frameworks/sensors/apparent-size.js';
import type { ObjectAsset } from '../../frameworks/simulator/object-asset.js';
import type { AgentSpec } from '../../frameworks/simulator/simulator.js';

/** Metres behind the start from which the view finder tries to see all of the object. */
const RETREATS = [0.1, 0.2, 0.4, 0.8, 1.6, 3.2];

/** What sizes the rigs of agents whose `scale` is `auto`. */
export interface Sizing {
  readonly agents: readonly WiredAgent[];
  /** The models of what may be met; none if anything may be. */
  readonly expected: readonly LearnedObject[];
  /** The truth, which sets where the agents start and nothing else. */
  readonly target: { readonly asset: ObjectAsset; readonly position: Vec3 };
  /** Among other things, a view says nothing of the size of one. */
  readonly distractors?: readonly unknown[];
  readonly startAnywhere?: boolean;
  readonly random: Random;
}

/** The agents as an environment needs them, before anything has been sensed. */
export function mountAgents({ agents, expected, target }: Sizing): AgentSpec[] {
  return agents.map((wired) => {
    const { agent } = wired;
    const standOff = scaleForSize(agent, longestSide(target.asset.bounds));
    const position = startingPosition(agent, standOff, target.position);
    return mountRig(wired, scaleRange(agent, expected), position);
  });
}

/**
 * Sizes each agent's rig. If the expected models leave a scale open, the episode starts here, with
 * a look through the view finder, and the loader that is returned carries on from there.
 */
export async function sizeRigs(
  { agents, expected, target, distractors = [], startAnywhere, random }: Sizing,
  loader: DataLoader,
): Promise<{ rigs: Rig[]; loader: DataLoader }> {
  const anywhere = startAnywhere ? random.fork('start') : undefined;
  const rigs: Rig[] = [];
  let percept: Percept | undefined;
  for (const wired of agents) {
    const { min, max, typical } = scaleRange(wired.agent, expected);
    let rig = buildRig(wired, typical, target.position, anywhere);
    if (min < max && distractors.length === 0) {
      const finder = { agentId: wired.id, sensorId: rig.viewFinderId };
      const first = percept ?? (await loader.start(random.fork('world')));
      const start = first.proprioception[wired.id];
      const { observations } = await backAway(loader, first, finder);
      const scale = rigScale(wired.agent, expected, observations[wired.id][finder.sensorId]);
      rig = buildRig(wired, scale, target.position, anywhere);
      percept = await loader.next(returnTo(wired.id, start));
    }
    rigs.push(rig);
  }
  const seen = percept;
  return { rigs, loader: seen ? { ...loader, start: () => Promise.resolve(seen) } : loader };
}

/** Until the view finder holds all of the object. These moves are not steps of the episode. */
async function backAway(
  loader: DataLoader,
  first: Percept,
  finder: SensorAddress,
): Promise<Percept> {
  const { agentId, sensorId } = finder;
  const { position, rotation } = sensorToWorld(first.proprioception[agentId], sensorId);
  let percept = first;
  for (const retreat of RETREATS) {
    if (apparentSize(percept.observations[agentId][sensorId]) !== undefined) break;
    percept = await loader.next(
      lookAt(percept, finder, position, rotate(rotation, FORWARD), retreat),
    );
  }
  return percept;
}
