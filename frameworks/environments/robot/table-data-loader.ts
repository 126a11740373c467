import type { Percept } from '../../embodiment/observation.js';
import { sensorToWorld } from '../../embodiment/proprioception.js';
import type { DataLoader } from '../../embodiment/data-loader.js';
import { withoutTable } from './table.js';

/** Takes the table out of one agent's images, so that its patches sense only what stands on it. */
export function ignoringTable(loader: DataLoader, agentId: string): DataLoader {
  const mask = ({ observations, proprioception }: Percept): Percept => {
    const images = Object.entries(observations[agentId]).map(([id, image]) => {
      return [id, withoutTable(image, sensorToWorld(proprioception[agentId], id))] as const;
    });
    return {
      proprioception,
      observations: { ...observations, [agentId]: Object.fromEntries(images) },
    };
  };
  return {
    start: async (random) => mask(await loader.start(random)),
    next: async (actions) => mask(await loader.next(actions)),
  };
}
