import { Random } from '../../../geometry/random.js';
import { add, distance, isVector, subtract, type Vec3 } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import type { Physics } from '../../physics/physics.js';
import type { RigidObject } from '../../scenes/rigid-object.js';
import { planDistance } from '../ground-plan.js';
import type { PathFinder } from '../path-finder.js';

const MAX_RAYS = 10_000;
const MAX_SAMPLES = 1_000_000;

/** A navmesh, and the scene that it belongs to. */
export interface NavigableScene {
  readonly pathFinder: PathFinder;
  readonly physics: Physics;
}

export interface SightOptions {
  /** Metres above the navmesh from which the highest ray starts. */
  readonly height: number;
  /** Metres between that ray and each lower one. Above `height`, there is only one. Default 0.2. */
  readonly granularity?: number;
  /** Meeting one of these counts as seeing the target. */
  readonly targets?: readonly RigidObject[];
  /** Rays pass through these. */
  readonly ignore?: readonly RigidObject[];
}

export interface SnapOptions extends SightOptions {
  readonly island?: number;
  /** Metres to search beyond the nearest navigable point. Default 1.5. */
  readonly searchOffset?: number;
  /** Up to this many points (20), `minSampleDist` (0.5 m) apart, are kept of `maxSamples` (200). */
  readonly testBatchSize?: number;
  readonly minSampleDist?: number;
  readonly maxSamples?: number;
  /** Default: the same numbers on every call. */
  readonly random?: Random;
}

/** Whether every ray to the target, from the heights above a point on the navmesh, is blocked. */
export function snapPointIsOccluded(
  physics: Physics,
  target: Vec3,
  snapPoint: Vec3,
  options: SightOptions,
): boolean {
  const { height, granularity = 0.2, targets = [], ignore = [] } = options;
  if (!isVector(target) || !isVector(snapPoint)) {
    throw new InputError('The target and the snap point must each be three finite numbers.');
  }
  if (!(height > 0 && granularity > 0 && height / granularity <= MAX_RAYS)) {
    throw new InputError(
      `Give a height and a granularity above 0, which make at most ${MAX_RAYS} rays.`,
    );
  }
  for (let level = height; level > 1e-9; level -= granularity) {
    const eye = add(snapPoint, [0, level, 0]);
    const reach = distance(eye, target);
    if (reach === 0) return false;
    const hits = physics.castRay(eye, subtract(target, eye), reach);
    const first = hits.find(({ object }) => targets.includes(object) || !ignore.includes(object));
    if (!first || targets.includes(first.object)) return false;
  }
  return true;
}

/** The nearest navigable point found from which the target can be seen. */
export function unoccludedNavmeshSnap(
  scene: NavigableScene,
  target: Vec3,
  options: SnapOptions,
): Vec3 | undefined {
  const sees = (point: Vec3): boolean =>
    !snapPointIsOccluded(scene.physics, target, point, options);
  const nearest = scene.pathFinder.snapPoint(target, options.island);
  if (nearest && sees(nearest)) return nearest;
  return pointsAround(scene.pathFinder, target, options).find(sees);
}

/** Whether the point can be seen from less than `navToMinDistance` away, from above. −1 always is. */
export function isAccessible(
  scene: NavigableScene,
  point: Vec3,
  {
    navToMinDistance,
    ...options
  }: Omit<SnapOptions, 'searchOffset'> & { readonly navToMinDistance: number },
): boolean {
  if (navToMinDistance === -1) return true;
  const snap = unoccludedNavmeshSnap(scene, point, { ...options, searchOffset: navToMinDistance });
  return snap !== undefined && planDistance(snap, point) < navToMinDistance;
}

/** Navigable points that are spread round a target, the nearest first. */
export function pointsAround(pathFinder: PathFinder, target: Vec3, options: SnapOptions): Vec3[] {
  const { island, searchOffset = 1.5, random = new Random('snap') } = options;
  const { testBatchSize = 20, minSampleDist = 0.5, maxSamples = 200 } = options;
  if (!isVector(target)) throw new InputError('The target must be three finite numbers.');
  const nearest = pathFinder.snapPoint(target, island);
  const radius = (nearest ? distance(nearest, target) : 0) + searchOffset;
  const draw = (): Vec3 | undefined =>
    pathFinder.randomNavigablePointNear(random, target, radius, { island });
  const points = spreadPoints(draw, testBatchSize, minSampleDist, maxSamples);
  return points.sort((a, b) => distance(a, target) - distance(b, target));
}

/** Up to `count` points that are `gap` apart, from at most `draws` draws. */
export function spreadPoints(
  draw: () => Vec3 | undefined,
  count: number,
  gap: number,
  draws: number,
): Vec3[] {
  if (!(draws <= MAX_SAMPLES)) throw new InputError(`Ask for at most ${MAX_SAMPLES} samples.`);
  const points: Vec3[] = [];
  for (let drawn = 0; drawn < draws && points.length < count; drawn++) {
    const point = draw();
    if (!point || (gap > 0 && points.some((other) => distance(other, point) < gap))) continue;
    points.push(point);
  }
  return points;
}
