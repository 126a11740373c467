import type { Awaitable } from '../../embodiment/embodied-environment.js';
import type { Percept } from '../../embodiment/observation.js';
import type { DataLoader } from '../../embodiment/data-loader.js';
import { environmentDataLoader } from '../data-loaders.js';
import { EnvironmentDataset } from '../dataset.js';
import type { ImageTransform } from '../transforms.js';
import type { AttendedFrame } from '../../sensors/frame/attend.js';
import type { SaccadeOnImageEnvironment } from './saccade-environment.js';

/**
 * Starts each episode on the frame that `nextFrame` gives: one of a data set's, or a stream's
 * next, which it may have to wait for.
 */
export function saccadeOnImageDataLoader(
  environment: SaccadeOnImageEnvironment,
  nextFrame: () => Awaitable<AttendedFrame>,
  transforms: readonly ImageTransform[] = [],
): DataLoader {
  const loader = environmentDataLoader(new EnvironmentDataset(environment, transforms));
  return {
    ...loader,
    async start(random): Promise<Percept> {
      environment.show(await nextFrame());
      return loader.start(random);
    },
  };
}
