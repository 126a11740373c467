import type { Config } from '../../../configs/schema.js';
import { OmniglotEnvironment } from '../../../frameworks/environments/omniglot/omniglot-environment.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { scoreEpisode } from '../scoring/episode-rows.js';
import { unposed } from '../scoring/score-episode.js';
import { playEpisode } from '../play-episode.js';
import type { EpisodeResult, Series } from '../scenario.js';
import { buildDrawingStage, buildReader } from './assembly.js';
import { drawingName } from './omniglot-data.js';
import { splitOf } from './split.js';

export function openSeries(config: Config, model: Model): Series {
  const { settings, data, characters } = splitOf(config);
  const drawings = data.load(
    characters.flatMap(({ name }) => settings.show.map((drawing) => drawingName(name, drawing))),
  );
  const environment = new OmniglotEnvironment({ ...settings, drawings });
  // Labels tell the scorer that each model has axes of its own.
  const known = model.modules[0].objects.map((object) => ({ ...object, labels: [object.name] }));
  if (!known.some((object) => characters.some(({ name }) => name === object.name)))
    throw new InputError('The model has learned none of these characters. Leave out --model.');
  return {
    model,
    async run(spec, outputs): Promise<EpisodeResult> {
      const { episode, epoch, name } = spec;
      const random = new Random(config.seed, 'evaluation', episode);
      const candidates = known.filter(
        (object) => !settings.withinAlphabet || alphabetOf(object.name) === alphabetOf(name),
      );
      const stage = buildDrawingStage(config, {
        ...{ environment, random, character: name, step: settings.step },
        module: buildReader(config, candidates),
        drawing: drawingName(name, settings.show[epoch]),
      });
      const played = await playEpisode(stage, { config, spec, outputs, random });
      return { ...played.kept, ...scoreEpisode({ ...played, target: unposed(name) }) };
    },
  };
}

const alphabetOf = (character: string): string => character.replace(/_\d+$/, '');
