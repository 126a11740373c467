import type { Config } from '../../../configs/schema.js';
import { OmniglotEnvironment } from '../../../frameworks/environments/omniglot/omniglot-environment.js';
import { runEpisode } from '../../../frameworks/monty/run-episode.js';
import { IDENTITY } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { Monty } from '../../../frameworks/monty/monty.js';
import { refuseKeys } from '../refuse-keys.js';
import type { Plan } from '../scenario.js';
import { buildDrawingStage, buildReader } from './assembly.js';
import { drawingName } from './omniglot-data.js';
import { splitOf, type Split } from './split.js';

/** An epoch shows one drawing of each character. */
export function plan(config: Config): Plan {
  const { task, agents, modules, environment, learning, sensor, episodes } = config;
  refuseKeys('omniglot', {
    task: task !== 'evaluate',
    agents: agents !== null,
    modules: modules !== null,
    environment: environment !== null,
    'learning.type': learning.type !== 'evidence',
    'learning.matcher': learning.matcher !== 'default',
    'sensor.noise': sensor.noise.location > 0,
    'sensor.transforms': sensor.transforms.length > 0,
    'episodes.distractors': episodes.distractors > 0,
    'episodes.reset': !episodes.reset,
  });
  const split = splitOf(config);
  const { characters, settings } = split;
  return {
    sources: [],
    episodeCount: characters.length * settings.show.length,
    episode: (episode) => ({
      episode,
      epoch: Math.floor(episode / characters.length),
      name: characters[episode % characters.length].name,
    }),
    defaultModel: () => learnCharacters(config, split),
  };
}

/** Traces one drawing of each character once, with its label. That is too quick to need a cache. */
async function learnCharacters(config: Config, split: Split): Promise<Model> {
  const { settings, data, characters } = split;
  const { learn, learningStep: step } = settings;
  const drawings = data.load(characters.map(({ name }) => drawingName(name, learn)));
  const environment = new OmniglotEnvironment({ ...settings, drawings });
  const module = buildReader(config, []);
  const limits = { minMatchingSteps: 0, maxMatchingSteps: 0, maxExploratorySteps: Infinity };
  for (const { name } of characters) {
    const drawing = drawingName(name, learn);
    const random = new Random(config.pretraining.seed, 'pretraining', name);
    const episode = { environment, module, character: name, drawing, step, random };
    const { parts, loader } = buildDrawingStage(config, episode);
    const label = { object: name, objectToBody: IDENTITY };
    const monty = new Monty(parts, { limits, label, random });
    environment.addObject({ name: drawing });
    const maxTotalSteps = Math.ceil(environment.pathLength / step);
    await runEpisode(monty, loader, { random, maxTotalSteps });
    if (!module.updateMemory()) {
      throw new InputError(
        `The strokes of ${drawing} meet no ink. Check that its image and stroke file belong together.`,
      );
    }
  }
  return { modules: [module.learned()] };
}
