import type { Config } from '../../../configs/schema.js';
import { OmniglotEnvironment } from '../../../frameworks/environments/omniglot/omniglot-environment.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { ORIGIN } from '../../../frameworks/geometry/vector.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { WHITE } from '../../../frameworks/simulator/mesh.js';
import { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { scoreEpisode } from '../../scoring/episode-rows.js';
import { playEpisode } from '../play-episode.js';
import type { EpisodeResult, Series } from '../scenario.js';
import { buildDesk, buildReader } from './assembly.js';
import { drawingName } from './omniglot-data.js';
import { syllabusOf } from './syllabus.js';

/** The scorer wants a mesh, which it does not read for a model whose rotation has no true value. */
const NO_MESH = new ObjectAsset({
  parts: [{ positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), color: WHITE }],
});

export function openSeries(config: Config, model: Model): Series {
  const { settings, data, characters } = syllabusOf(config);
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
    async run(order, keeping): Promise<EpisodeResult> {
      const { episode, epoch, name } = order;
      const random = new Random(config.seed, 'evaluation', episode);
      const candidates = known.filter(
        (object) => !settings.withinAlphabet || alphabetOf(object.name) === alphabetOf(name),
      );
      const stage = buildDesk(config, {
        ...{ environment, random, character: name, step: settings.step },
        module: buildReader(config, candidates),
        drawing: drawingName(name, settings.show[epoch]),
      });
      const played = await playEpisode(stage, { config, order, keeping, random });
      const pose = { position: ORIGIN, euler: ORIGIN, scale: [1, 1, 1] as const };
      return {
        ...played.kept,
        ...scoreEpisode({ ...played, target: { name, asset: NO_MESH, ...pose } }),
      };
    },
  };
}

const alphabetOf = (character: string): string => character.replace(/_\d+$/, '');
