import { transformPoint, type Pose } from '../../../geometry/pose.js';
import { Random } from '../../../geometry/random.js';
import { aboutAxis } from '../../../geometry/rotation.js';
import { clamp, range } from '../../../geometry/scalar.js';
import { Y_AXIS, type Vec3 } from '../../../geometry/vector.js';
import type { Physics } from '../../physics/physics.js';
import type { RigidObject } from '../../scenes/rigid-object.js';
import { ANY_ISLAND, type PathFinder } from '../path-finder.js';
import {
  pointsAround,
  snapPointIsOccluded,
  type NavigableScene,
  type SnapOptions,
} from './occlusion.js';

/* A robot here faces its own +X, as Habitat's do. */

/** Metres between the navmesh and the underside of a body that is tried on it. */
const GROUND_CLEARANCE = 0.02;
const MAX_ORIENTATIONS = 1000;

/** Along x and z. */
export type Vec2 = readonly [x: number, z: number];

export interface EmbodiedSnapOptions extends SnapOptions {
  /** Points of the robot's footprint, in its own frame, which must all be navigable. */
  readonly offsets?: readonly Vec2[];
  /** The robot as an object of the scene. It must touch nothing but `ignoreCollisions`. */
  readonly body?: RigidObject;
  readonly ignoreCollisions?: readonly RigidObject[];
  /** Radians: the deviation of up to `maxOrientationSamples` (5) yaws to try before the exact one. */
  readonly orientationNoise?: number;
  readonly maxOrientationSamples?: number;
  /** Told of each point that is tried, and what came of it. */
  readonly onCandidate?: (point: Vec3, outcome: 'occluded' | 'collides' | 'fits') => void;
}

/** Whether any point of a robot's footprint is off the navmesh, or off one island of it. */
export function isCollision(
  pathFinder: PathFinder,
  pose: Pose,
  offsets: readonly Vec2[],
  island: number = ANY_ISLAND,
): boolean {
  return offsets.some(
    ([x, z]) => !pathFinder.isNavigable(transformPoint(pose, [x, 0, z]), 0.5, island),
  );
}

/** The nearest place found where a robot fits, facing the target, and can see it. `yaw` is radians about +Y. */
export function embodiedUnoccludedNavmeshSnap(
  scene: NavigableScene,
  target: Vec3,
  options: EmbodiedSnapOptions,
): { point: Vec3; yaw: number } | undefined {
  const { pathFinder, physics } = scene;
  const { body, offsets = [], island, onCandidate, random = new Random('snap') } = options;
  const { orientationNoise = 0, maxOrientationSamples = 5, ignoreCollisions = [] } = options;
  const sight = { ...options, ignore: [...(options.ignore ?? []), ...(body ? [body] : [])] };
  const fits = (pose: Pose): boolean =>
    !isCollision(pathFinder, pose, offsets, island) &&
    !(body && bodyCollides(physics, body, pose, ignoreCollisions));
  for (const point of pointsAround(pathFinder, target, { ...options, random })) {
    if (snapPointIsOccluded(physics, target, point, sight)) {
      onCandidate?.(point, 'occluded');
      continue;
    }
    const facing = Math.atan2(point[2] - target[2], target[0] - point[0]);
    const tries = orientationNoise > 0 ? clamp(maxOrientationSamples, 0, MAX_ORIENTATIONS) : 0;
    const yaws = [...range(tries).map(() => facing + random.normal(orientationNoise)), facing];
    const yaw = yaws.find((each) => fits({ position: point, rotation: aboutAxis(Y_AXIS, each) }));
    onCandidate?.(point, yaw === undefined ? 'collides' : 'fits');
    if (yaw !== undefined) return { point, yaw };
  }
  return undefined;
}

/** Stands the body on a pose, asks Rapier, and puts it back. */
function bodyCollides(
  physics: Physics,
  body: RigidObject,
  pose: Pose,
  ignore: readonly RigidObject[],
): boolean {
  const { pose: before, prefab, scale } = body;
  const underside = prefab.center[1] * scale[1] + prefab.asset.bounds.min[1] * Math.abs(scale[1]);
  body.pose = { ...pose, position: transformPoint(pose, [0, GROUND_CLEARANCE - underside, 0]) };
  try {
    return physics.contacts(body).some(({ other }) => !ignore.includes(other));
  } finally {
    body.pose = before;
  }
}
