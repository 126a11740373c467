import {
  randomPointNavEpisode,
  type PointNavEpisode,
} from '../../../frameworks/environments/point-nav-episodes.js';
import { PointNavTask, type PointNavOptions } from '../../../frameworks/environments/point-nav.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { mean, range } from '../../../frameworks/geometry/scalar.js';
import { blame } from '../../../frameworks/input/input-error.js';
import type { PathFinder } from '../../../frameworks/simulator/navigation/path-finder.js';
import type { WalkedPath } from '../../io/navigation/path-picture.js';

export interface NavigationRow {
  readonly episode_id: string;
  /** Null if no path leads to the goal. */
  readonly geodesic_distance: number | null;
  readonly success: boolean;
  readonly steps: number;
  readonly spl: number;
  readonly soft_spl: number;
  readonly path_length: number;
  readonly collisions: number;
  /** Why it failed. */
  readonly failure: string | null;
}

export interface NavigationSummary {
  readonly success_percent: number;
  readonly spl: number;
  readonly soft_spl: number;
  readonly episodes: readonly NavigationRow[];
}

export interface FollowedEpisode extends WalkedPath {
  readonly row: NavigationRow;
}

/** Each depends on the seed and its own number alone. */
export function reachablePairs(
  pathFinder: PathFinder,
  sceneId: string,
  count: number,
  seed: number,
): PointNavEpisode[] {
  return range(count).map((episode) =>
    randomPointNavEpisode(pathFinder, new Random(seed, 'navigation', episode), {
      sceneId,
      episodeId: String(episode),
    }),
  );
}

export function followEpisode(
  pathFinder: PathFinder,
  episode: PointNavEpisode,
  options?: PointNavOptions,
): FollowedEpisode {
  try {
    const task = new PointNavTask(pathFinder, episode, options);
    const failure = task.follow() ?? null;
    const { success, spl, softSpl, geodesicDistance, steps, pathLength, collisions } =
      task.metrics();
    const row = {
      episode_id: episode.episodeId,
      geodesic_distance: Number.isFinite(geodesicDistance) ? geodesicDistance : null,
      ...{ success, steps, spl, soft_spl: softSpl, path_length: pathLength, collisions, failure },
    };
    return { row, success, trail: task.trail, goals: episode.goals };
  } catch (error) {
    return blame(`Episode ${episode.episodeId}`, error);
  }
}

export function summarizeNavigation(followed: readonly FollowedEpisode[]): NavigationSummary {
  const episodes = followed.map(({ row }) => row);
  return {
    success_percent: 100 * mean(episodes.map(({ success }) => Number(success))),
    spl: mean(episodes.map(({ spl }) => spl)),
    soft_spl: mean(episodes.map(({ soft_spl }) => soft_spl)),
    episodes,
  };
}
