import { sensorSchema } from '../../../configs/body-schema.js';
import type { Config } from '../../../configs/schema.js';
import { frameSettings, frameSystem } from '../../../configs/assembly/frames.js';
import { existingDataFolder } from '../../io/downloads/data-folder.js';
import { refuseKeys } from '../refuse-keys.js';
import type { Plan } from '../scenario.js';
import { framesOf, meshPaths } from './frame-data-set.js';

const SCANS = `It is a folder of Monty's scanned meshes, one for each object; Monty's documentation has the download, under "Monty Meets World". Or give a model with --model.`;

/** An epoch shows each frame once. A stream's frames have no label. */
export function plan(config: Config): Plan {
  const { task, environment, episodes, objects } = config;
  refuseKeys('frames', {
    task: task !== 'evaluate',
    environment: environment !== null,
    'episodes.distractors': episodes.distractors > 0,
    'episodes.reset': !episodes.reset,
  });
  // Wiring that no frame can use is refused before anything is learned.
  frameSystem(config);
  const settings = frameSettings(config);
  const names = settings.stream ? ['no_label'] : framesOf(config, settings).map(({ name }) => name);
  return {
    sources: [],
    episodeCount: settings.stream?.frames ?? names.length * episodes.epochs,
    episode: (episode) => ({
      episode,
      epoch: settings.stream ? 0 : Math.floor(episode / names.length),
      name: names[episode % names.length],
    }),
    defaultModel(pretrain): ReturnType<Plan['defaultModel']> {
      const paths = meshPaths(config);
      if (paths.length === 0 && objects.dataset === 'numenta_lab')
        existingDataFolder(objects.dataset, SCANS);
      // Meshes are learned by a patch of the usual fineness, and not by one set up for a depth camera.
      const { windowRadius } = sensorSchema.parse({});
      const sensor = { ...config.sensor, windowRadius };
      return pretrain({ ...config, sensor, frames: null, objects: { ...objects, paths } });
    },
  };
}
