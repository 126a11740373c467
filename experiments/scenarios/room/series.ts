import type { Config } from '../../../configs/schema.js';
import { Random } from '../../../frameworks/geometry/random.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { LearnerNode } from '../../../frameworks/monty/parts.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { buildLearners } from '../../../configs/assembly/monty.js';
import type { AssetCache } from '../../io/meshes/asset-cache.js';
import { scoreEpisode } from '../scoring/episode-rows.js';
import { playEpisode } from '../play-episode.js';
import type { EpisodeSpec, EpisodeResult, OutputOptions, Series } from '../scenario.js';
import { arrange, type RoomObject } from './arrangement.js';
import { itinerary, roomSettings, type Visit } from './itinerary.js';
import { openRoom, type Room } from './room.js';
import { buildTourStage } from './tour-stage.js';

/** Episodes come grouped by object, so each arrangement is wanted many times. */
const ARRANGEMENTS_KEPT = 64;

export async function openSeries(
  config: Config,
  model: Model,
  assetCache: AssetCache,
): Promise<Series> {
  // The plan has given the room's warnings.
  const room = await openRoom(roomSettings(config));
  return new TourSeries(config, model, assetCache, room);
}

/** An episode starts at the first viewpoint of the one before it, so it can be run alone. */
class TourSeries implements Series {
  readonly model: Model;
  private readonly config: Config;
  private readonly assetCache: AssetCache;
  private readonly room: Room;
  private readonly learners: readonly LearnerNode[];
  private readonly arrangements: Map<string, RoomObject[]> = new Map();
  /** Of the objects that are in the room. */
  private assets: Map<string, ObjectAsset> = new Map();

  constructor(config: Config, model: Model, assetCache: AssetCache, room: Room) {
    this.config = config;
    this.model = model;
    this.assetCache = assetCache;
    this.room = room;
    this.learners = buildLearners(config, model);
  }

  async run(spec: EpisodeSpec, outputs: OutputOptions): Promise<EpisodeResult> {
    const { config, room, learners } = this;
    const random = new Random(config.seed, 'evaluation', spec.episode);
    const visits = itinerary(
      config,
      this.assetCache.sources.map(({ name }) => name),
      spec.epoch,
    );
    const at = spec.episode % visits.length;
    const roomObjects = await this.arranged(visits[at]);
    const objectOf = ({ name }: Visit): RoomObject | undefined =>
      roomObjects.find((each) => each.name === name);
    const target = objectOf(visits[at]) as RoomObject;
    const previous = at > 0 ? objectOf(visits[at - 1]) : undefined;
    const start =
      previous?.viewpoints[0] ??
      room.pathFinder.randomNavigablePoint(random.fork('start'), room.island);
    const assets = (name: string): ObjectAsset => this.assets.get(name) as ObjectAsset;
    const stage = buildTourStage({
      config,
      room,
      roomObjects,
      assets,
      target,
      start,
      learners,
      random,
    });
    const played = await playEpisode(stage, { config, spec, outputs, random });
    await stage.environment.close();
    const truth = { ...target, asset: assets(target.name), scale: [1, 1, 1] as const };
    return { ...played.kept, ...scoreEpisode({ ...played, target: truth }) };
  }

  private async arranged({ sceneId, neighbours }: Visit): Promise<RoomObject[]> {
    const assets = new Map<string, ObjectAsset>();
    for (const name of neighbours)
      assets.set(name, this.assets.get(name) ?? (await this.assetCache.load(name)));
    this.assets = assets;
    const random = new Random(this.config.seed, 'arrangement', sceneId);
    const roomObjects = this.arrangements.get(sceneId) ?? arrange(this.room, assets, random);
    if (this.arrangements.size < ARRANGEMENTS_KEPT) this.arrangements.set(sceneId, roomObjects);
    return roomObjects;
  }
}
