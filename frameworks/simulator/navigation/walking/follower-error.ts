import type { Vec3 } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import { formatPoint, planDistance } from '../ground-plan.js';
import { ANY_ISLAND, type PathFinder } from '../path-finder.js';

/** Metres. It allows for a point that was chosen on a navmesh with other settings. */
const FARTHEST_OFF = { sideways: 0.5, vertically: 1 };

export type FollowerFailure = 'start_off_navmesh' | 'goal_off_navmesh' | 'unreachable' | 'stuck';

export class GreedyFollowerError extends InputError {
  override readonly name: string = 'GreedyFollowerError';
  readonly reason: FollowerFailure;

  constructor(reason: FollowerFailure, message: string) {
    super(message);
    this.reason = reason;
  }
}

/** Returns the point on the navmesh. @throws GreedyFollowerError if that is not close by */
export function requireOnNavMesh(pathFinder: PathFinder, end: 'start' | 'goal', point: Vec3): Vec3 {
  const snapped = pathFinder.snapPoint(point);
  const close =
    snapped &&
    planDistance(snapped, point) <= FARTHEST_OFF.sideways &&
    Math.abs(snapped[1] - point[1]) <= FARTHEST_OFF.vertically;
  if (!close) throw offNavMesh(end, point, snapped);
  return snapped;
}

/** For two points that no path joins. */
export function whyNoPath(pathFinder: PathFinder, start: Vec3, goal: Vec3): GreedyFollowerError {
  const [from, to] = [pathFinder.getIsland(start), pathFinder.getIsland(goal)];
  if (from === ANY_ISLAND) return offNavMesh('start', start);
  if (to === ANY_ISLAND) return offNavMesh('goal', goal);
  return new GreedyFollowerError(
    'unreachable',
    `No path leads from ${formatPoint(start)}, on island ${from}, to ${formatPoint(goal)}, on island ${to}. Choose points on one island.`,
  );
}

function offNavMesh(end: 'start' | 'goal', point: Vec3, nearest?: Vec3): GreedyFollowerError {
  const mend = nearest
    ? `The nearest point on it is ${formatPoint(nearest)}.`
    : 'Give a point on the floor, in metres with +Y up.';
  const message = `The ${end} ${formatPoint(point)} is off the navmesh. ${mend}`;
  return new GreedyFollowerError(`${end}_off_navmesh`, message);
}
