import type { Config } from '../../../configs/schema.js';
import type { AttendedFrame } from '../../../frameworks/sensors/frame/attend.js';
import { Random } from '../../../frameworks/geometry/random.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { frameSettings, frameSystem } from '../../../configs/assembly/frames.js';
import { attendTo } from '../../../frameworks/vision/frame-system.js';
import { recordingsOf } from '../../io/files/recordings.js';
import type { NumberedFrame } from '../../io/frames/frame-folders.js';
import { readMaskedFrame } from '../../io/frames/read-frame.js';
import { awaitFrame } from '../../io/frames/frame-stream.js';
import { matchingStage } from '../../../frameworks/vision/match-frame.js';
import { scoreEpisode } from '../scoring/episode-rows.js';
import { unposed } from '../scoring/score-episode.js';
import { playEpisode } from '../play-episode.js';
import type { EpisodeResult, Series } from '../scenario.js';
import { framesOf, streamFolder } from './frame-data-set.js';

export function openSeries(config: Config, model: Model): Series {
  const system = frameSystem(config, recordingsOf);
  const settings = frameSettings(config);
  const dataSet = settings.stream ? [] : framesOf(config, settings);
  const learned = system.knowledgeOf(model);
  const objects = learned.objects.map((object) => ({
    ...object,
    labels: object.labels ?? [object.name],
  }));
  const read = (files: NumberedFrame): AttendedFrame => {
    const { frame, mask } = readMaskedFrame(files, settings);
    return attendTo(system, frame, { mask });
  };
  const frameFor = (episode: number): Promise<AttendedFrame> | AttendedFrame =>
    settings.stream
      ? awaitFrame(streamFolder(config, settings), episode, read, settings.stream.timeout)
      : read(dataSet[episode % dataSet.length].files);
  return {
    model,
    async run(spec, outputs): Promise<EpisodeResult> {
      const { episode, name } = spec;
      const random = new Random(config.seed, 'evaluation', episode);
      const stage = matchingStage(system, { ...learned, objects }, await frameFor(episode), {
        episode,
        random,
      });
      const labelled = {
        ...stage,
        frames: (): undefined => undefined,
        objectUnder: (): string => name,
      };
      const played = await playEpisode(labelled, { config, spec, outputs, random });
      return { ...played.kept, ...scoreEpisode({ ...played, target: unposed(name) }) };
    },
  };
}
