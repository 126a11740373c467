import { transformPoint, type Pose } from '../../../geometry/pose.js';
import { aboutAxis, multiply, NO_ROTATION, rotate } from '../../../geometry/rotation.js';
import { angleBetween, X_AXIS, Y_AXIS, type Vec3 } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import { staticTriangles, type Scene } from '../../scenes/scene.js';
import { planDistance } from '../ground-plan.js';
import { NoFloorError } from '../navmesh/build.js';
import { PathFinder } from '../path-finder.js';
import { isCollision, type Vec2 } from './embodiment.js';

/** Metres. A path is planned for a wider robot, so that it keeps clear of the walls. */
const SAFETY_MARGIN = 0.05;
const MAX_STEPS = 1_000_000;

/** Metres a second along the robot's +X, and radians a second about +Y. */
export type Velocity = readonly [linear: number, angular: number];

/** Turning on the spot, the shorter way from one direction to another. */
export function computeTurn(target: Vec2, turnSpeed: number, robotForward: Vec2): Velocity {
  const toTheRight = robotForward[0] * target[1] - robotForward[1] * target[0] > 0;
  return [0, toTheRight ? -turnSpeed : turnSpeed];
}

/** Moves a robot that faces its own +X by its velocities, whatever is in the way. */
export class SimpleVelocityControlEnv {
  /** Seconds. */
  readonly timestep: number;

  constructor(integrationFrequency: number = 60) {
    this.timestep = 1 / integrationFrequency;
  }

  /** One timestep: it advances, and then turns. */
  act(pose: Pose, [linear, angular]: Velocity): Pose {
    return {
      position: transformPoint(pose, [linear * this.timestep, 0, 0]),
      rotation: multiply(aboutAxis(Y_AXIS, angular * this.timestep), pose.rotation),
    };
  }
}

export interface DriveOptions {
  /** The centres of circles, of the navmesh's agent radius, that cover the robot. */
  readonly offsets: readonly Vec2[];
  readonly island?: number;
  /** Radians off its way within which it drives (0.05), and otherwise turns at `angularSpeed` (1). */
  readonly angleThreshold?: number;
  readonly angularSpeed?: number;
  /** Metres from the goal at which it has arrived (0.25), at `linearSpeed` (1). */
  readonly distanceThreshold?: number;
  readonly linearSpeed?: number;
}

export interface DriveStep {
  readonly pose: Pose;
  readonly colliding: boolean;
}

export interface Drive {
  readonly path: readonly Vec3[];
  readonly offsets: readonly Vec2[];
  /** Of the circles at the offsets. */
  readonly radius: number;
  /** One for each sixtieth of a second. */
  readonly steps: readonly DriveStep[];
  /** The share of the steps at which the footprint was off the navmesh. */
  readonly collisionRate: number;
}

export interface Terrain {
  readonly pathFinder: PathFinder;
  /** What the navmesh was built from. */
  readonly scene: Scene;
}

const planners = new WeakMap<PathFinder, Promise<PathFinder | undefined>>();

/** Drives a robot from corner to corner of a path. Undefined if there is none that is wide enough. */
export async function driveRobot(
  terrain: Terrain,
  start: Vec3,
  goal: Vec3,
  options: DriveOptions,
): Promise<Drive | undefined> {
  const { pathFinder } = terrain;
  const { offsets, island } = options;
  const planner = planners.get(pathFinder) ?? widerNavMesh(terrain);
  planners.set(pathFinder, planner);
  const [from, to] = [start, goal].map((point) => pathFinder.snapPoint(point, island));
  const path = from && to && (await planner)?.findPath(from, to)?.points;
  // In a passage that only the narrower agent fits, the wider one's nearest point may be far off.
  const stray =
    (options.distanceThreshold ?? 0.25) + 2 * (SAFETY_MARGIN + pathFinder.settings.cellSize);
  if (
    !path ||
    Math.max(planDistance(path[0], from), planDistance(path[path.length - 1], to)) > stray
  )
    return undefined;
  const steps = posesAlong(path, pathFinder, options).map((pose) => ({
    pose,
    colliding: isCollision(pathFinder, pose, offsets, island),
  }));
  const collisionRate = steps.filter(({ colliding }) => colliding).length / steps.length;
  return { path, offsets, radius: pathFinder.settings.agentRadius, steps, collisionRate };
}

/** Whether a robot gets there with at most `collisionRateThreshold` of its steps in collision. */
export async function pathIsNavigableGivenRobot(
  terrain: Terrain,
  start: Vec3,
  goal: Vec3,
  options: DriveOptions & { readonly collisionRateThreshold: number },
): Promise<boolean> {
  const drive = await driveRobot(terrain, start, goal, options);
  return drive !== undefined && drive.collisionRate <= options.collisionRateThreshold;
}

async function widerNavMesh({
  pathFinder: { settings },
  scene,
}: Terrain): Promise<PathFinder | undefined> {
  const wider = { ...settings, agentRadius: settings.agentRadius + SAFETY_MARGIN };
  try {
    return await PathFinder.build(staticTriangles(scene, settings.includeStaticObjects), wider);
  } catch (error) {
    if (error instanceof NoFloorError) return undefined;
    throw error;
  }
}

/** The first is the start, facing +X. No step overshoots its corner or its heading. */
function posesAlong(path: readonly Vec3[], pathFinder: PathFinder, options: DriveOptions): Pose[] {
  const {
    angleThreshold = 0.05,
    angularSpeed = 1,
    distanceThreshold = 0.25,
    linearSpeed = 1,
  } = options;
  const control = new SimpleVelocityControlEnv();
  let pose: Pose = { position: path[0], rotation: NO_ROTATION };
  const poses = [pose];
  for (let next = 1; next < path.length;) {
    const gap = planDistance(pose.position, path[next]);
    if (gap <= (next === path.length - 1 ? Math.max(distanceThreshold, 1e-3) : 1e-3)) {
      next++;
      continue;
    }
    if (poses.length >= MAX_STEPS || !(Math.min(angleThreshold, angularSpeed, linearSpeed) > 0)) {
      throw new InputError(
        'The robot would take too long to arrive. Raise its speeds and its angleThreshold.',
      );
    }
    const forward = rotate(pose.rotation, X_AXIS);
    const way: Vec2 = [path[next][0] - pose.position[0], path[next][2] - pose.position[2]];
    const angle = angleBetween(forward, [way[0], 0, way[1]]);
    const velocity: Velocity =
      angle < angleThreshold
        ? [Math.min(linearSpeed, gap / control.timestep), 0]
        : computeTurn(way, Math.min(angularSpeed, angle / control.timestep), [
            forward[0],
            forward[2],
          ]);
    const { position, rotation } = control.act(pose, velocity);
    const ground = pathFinder.snapPoint(position)?.[1] ?? position[1];
    pose = { position: [position[0], ground, position[2]], rotation };
    poses.push(pose);
  }
  return poses;
}
