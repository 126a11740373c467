import { z } from 'zod';
import type { Pose } from '../geometry/pose.js';
import type { Random } from '../geometry/random.js';
import { aboutAxis, unitQuaternion } from '../geometry/rotation.js';
import { distance, Y_AXIS, type Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';
import type { PathFinder } from '../simulator/navigation/path-finder.js';
import type { SceneEpisode } from './episode-iterator.js';

/** Metres. A nearer goal is within the usual success distance before the agent moves. */
const NEAREST_GOAL = 0.25;
const MAX_TRIES = 10_000;

export interface PointNavEpisode extends SceneEpisode {
  readonly start: Pose;
  /** Reaching any one of them is success. */
  readonly goals: readonly Vec3[];
  /** As the data set gives it. */
  readonly geodesicDistance?: number;
}

const point = z.tuple([z.number(), z.number(), z.number()], { error: 'must be three numbers' });
const xyzw = z
  .tuple([z.number(), z.number(), z.number(), z.number()], {
    error: 'must be four numbers: x, y, z, w',
  })
  .refine((parts) => Math.hypot(...parts) > 1e-6, 'must not be all zeros');
const goalsError = { error: 'must list a goal, as in [{"position": [1, 0, 2]}]' };

const episodeSchema = z.object(
  {
    episode_id: z.union([z.string(), z.number()], { error: 'must be some text or a number' }),
    scene_id: z.string({ error: "must be the scene's path" }),
    start_position: point,
    start_rotation: xyzw,
    goals: z.array(z.object({ position: point }, goalsError), goalsError).min(1, goalsError),
    info: z.object({ geodesic_distance: z.number().nullish() }).nullish().catch(null),
  },
  { error: 'must be an episode, in braces' },
);

/** From the JSON value of a Habitat PointNav file. Keys that are not needed are ignored. */
export function parsePointNavEpisodes(dataset: unknown): PointNavEpisode[] {
  const listed = z.object({ episodes: z.array(z.unknown()) }).safeParse(dataset);
  if (!listed.success) {
    throw new InputError('It has no list of "episodes". Give a PointNav data set.');
  }
  return listed.data.episodes.map((entry, index) => {
    const parsed = episodeSchema.safeParse(entry);
    if (!parsed.success) {
      const [{ path, message }] = parsed.error.issues;
      throw new InputError(`${['episodes', index, ...path].join('.')}: ${message}.`);
    }
    const { episode_id, scene_id, start_position, start_rotation, goals, info } = parsed.data;
    const [x, y, z, w] = start_rotation;
    return {
      episodeId: String(episode_id),
      sceneId: scene_id,
      start: { position: start_position, rotation: unitQuaternion(w, x, y, z) },
      goals: goals.map(({ position }) => position),
      geodesicDistance: info?.geodesic_distance ?? undefined,
    };
  });
}

export interface EpisodeDraw extends SceneEpisode {
  /**
   * Keeps only what Habitat's generator does: 1 to 30 m, on one level of an island with a radius of
   * 1.5 m, and few that are nearly straight. Otherwise any two points of an island will do.
   */
  readonly likeHabitat?: boolean;
}

/** An episode whose goal can be reached, with points drawn evenly by area and any heading. */
export function randomPointNavEpisode(
  pathFinder: PathFinder,
  random: Random,
  { episodeId, sceneId, likeHabitat = false }: EpisodeDraw,
): PointNavEpisode {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const position = pathFinder.randomNavigablePoint(random);
    const island = pathFinder.getIsland(position);
    const goal = pathFinder.randomNavigablePoint(random, island);
    const geodesicDistance = pathFinder.findPath(position, goal)?.geodesicDistance;
    if (geodesicDistance === undefined || geodesicDistance < NEAREST_GOAL) continue;
    if (likeHabitat) {
      const detour = geodesicDistance / distance(position, goal);
      const suited =
        geodesicDistance >= 1 && geodesicDistance <= 30 && Math.abs(goal[1] - position[1]) <= 0.5;
      if (!suited || pathFinder.islands[island].radius < 1.5) continue;
      if (detour < 1.1 && !random.chance(20 * (detour - 0.98) ** 2)) continue;
    }
    const rotation = aboutAxis(Y_AXIS, random.uniform(0, 2 * Math.PI));
    return { episodeId, sceneId, start: { position, rotation }, goals: [goal], geodesicDistance };
  }
  throw new InputError(`${sceneId} has no room for such an episode. Use a larger scene.`);
}
