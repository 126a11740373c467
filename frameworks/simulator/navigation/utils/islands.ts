import { Random } from '../../../geometry/random.js';
import { range } from '../../../geometry/scalar.js';
import { along, Y_AXIS, type Vec3 } from '../../../geometry/vector.js';
import { ANY_ISLAND } from '../path-finder.js';
import { spreadPoints, type NavigableScene } from './occlusion.js';

export interface OutdoorOptions {
  /** Default 100. */
  readonly numSamples?: number;
  /** It is outdoors unless more than this share of the samples have a roof. Default 0.95. */
  readonly indoorRatioThreshold?: number;
  /** Metres between samples, sought in at most `maxSampleAttempts` (200) draws. Default: any. */
  readonly minSampleDist?: number;
  readonly maxSampleAttempts?: number;
  /** Default: the same numbers on every call. */
  readonly random?: Random;
}

/** Judged by rays cast upwards, so ceilings must collide. An island that is both may go either way. */
export function isOutdoor(
  { pathFinder, physics }: NavigableScene,
  island: number,
  options: OutdoorOptions = {},
): boolean {
  const { numSamples = 100, indoorRatioThreshold = 0.95, random = new Random('outdoor') } = options;
  const { minSampleDist = 0, maxSampleAttempts = 200 } = options;
  const draw = (): Vec3 => pathFinder.randomNavigablePoint(random, island);
  const samples = spreadPoints(
    draw,
    numSamples,
    minSampleDist,
    minSampleDist > 0 ? maxSampleAttempts : numSamples,
  );
  // The navmesh may dip under a bump in the floor, which is no roof.
  const lift = pathFinder.settings.agentHeight / 2;
  const roofed = samples.filter(
    (point) => physics.castRay(along(point, Y_AXIS, lift), Y_AXIS).length > 0,
  );
  return roofed.length <= indoorRatioThreshold * samples.length;
}

/** By area. It is −1, the whole navmesh, if outdoor islands are not allowed and there is no other. */
export function getLargestIslandIndex(
  scene: NavigableScene,
  { allowOutdoor = true }: { readonly allowOutdoor?: boolean } = {},
): number {
  const { islands } = scene.pathFinder;
  const largestFirst = range(islands.length).sort((a, b) => islands[b].area - islands[a].area);
  return largestFirst.find((island) => allowOutdoor || !isOutdoor(scene, island)) ?? ANY_ISLAND;
}
