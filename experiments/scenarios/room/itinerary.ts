import type { Config } from '../../../configs/schema.js';
import {
  EpisodeIterator,
  type SceneEpisode,
} from '../../../frameworks/environments/episode-iterator.js';
import { Random } from '../../../frameworks/geometry/random.js';
import type { RoomSettings } from '../../../configs/scenarios/room-schema.js';

/** One object to visit. Those that stand in the room together share a scene id. */
export interface Visit extends SceneEpisode {
  readonly name: string;
  /** All that are in the room meanwhile. */
  readonly neighbours: readonly string[];
}

export const roomSettings = (config: Config): RoomSettings => config.room as RoomSettings;

/** An epoch's visits in order, one arrangement of the room after another. */
export function itinerary(config: Config, names: readonly string[], epoch: number): Visit[] {
  const { objectsAtOnce, shuffle } = roomSettings(config);
  const visits = names.map((name, at) => {
    const first = at - (at % objectsAtOnce);
    const neighbours = names.slice(first, first + objectsAtOnce);
    return { episodeId: name, sceneId: `${epoch}:${first}`, name, neighbours };
  });
  const seed = new Random(config.seed, 'itinerary', epoch).index(2 ** 32);
  return [...new EpisodeIterator(visits, { cycle: false, shuffle, seed })];
}
