import { range } from '../frameworks/geometry/scalar.js';
import type { Vec3 } from '../frameworks/geometry/vector.js';
import type { ConfigInput } from './schema.js';

/** Metres between neighbouring patches. */
const PITCH = 0.01;

/** The points of a square lattice, nearest the centre first: Monty's five, and then onwards. */
function offsets(count: number): Vec3[] {
  const steps = [0, 1, -1, 2, -2, 3, -3, 4, -4];
  return steps
    .flatMap((x) => steps.map((y): Vec3 => [x * PITCH, y * PITCH, 0]))
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))
    .slice(0, count);
}

/**
 * One agent with a patch for each module. All vote with all, and a majority decides.
 * @param shareModels whether the first module's models serve them all, as their sensors are alike
 */
export function votingRig(count: number, shareModels: boolean): ConfigInput {
  const ids = range(count).map((module) => `LM_${module}`);
  return {
    agents: [
      {
        id: 'agent_id_0',
        sensors: offsets(count).map((offset, at) => ({ id: `patch_${at}`, offset })),
      },
    ],
    modules: ids.map((id, at) => ({
      id,
      inputs: [`patch_${at}`],
      votesFrom: ids.filter((other) => other !== id),
      modelOf: shareModels && at > 0 ? ids[0] : null,
    })),
    sensor: { filter: { together: true } },
    episodes: { minLmsMatch: Math.floor(count / 2) + 1 },
  };
}
