import type { DataLoader } from '../embodiment/data-loader.js';
import type { ObjectPlacement } from '../embodiment/embodied-environment.js';
import type { Percept } from '../embodiment/observation.js';
import type { Positioning } from '../motor/positioning.js';
import type { EnvironmentDataset } from './dataset.js';

/** Resets the agents, and leaves the scene as it is. */
export function environmentDataLoader(dataset: EnvironmentDataset): DataLoader {
  return {
    start: (random) => dataset.reset(random),
    next: (actions) => dataset.step(actions),
  };
}

/** First empties the scene and puts the episode's objects into it. */
export function perObjectDataLoader(
  dataset: EnvironmentDataset,
  objects: readonly ObjectPlacement[],
): DataLoader {
  return {
    ...environmentDataLoader(dataset),
    start(random): Promise<Percept> {
      dataset.environment.removeAllObjects();
      for (const object of objects) dataset.environment.addObject(object);
      return dataset.reset(random);
    },
  };
}

/** Then brings each agent's patch onto an object. Those moves are not steps of the episode. */
export function informedDataLoader(
  loader: DataLoader,
  positionings: readonly Positioning[],
): DataLoader {
  return {
    next: (actions) => loader.next(actions),
    async start(random): Promise<Percept> {
      let percept = await loader.start(random);
      for (const positioning of positionings) {
        const maneuver = positioning(percept);
        for (let move = maneuver.next(percept); !move.done; move = maneuver.next(percept)) {
          percept = await loader.next(move.value);
        }
      }
      return percept;
    },
  };
}
