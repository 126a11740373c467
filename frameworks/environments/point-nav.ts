import { invert, transformPoint } from '../geometry/pose.js';
import { distance, type Vec3 } from '../geometry/vector.js';
import type { Geodesics, PathFinder } from '../simulator/navigation/path-finder.js';
import {
  GreedyFollowerError,
  requireOnNavMesh,
} from '../simulator/navigation/walking/follower-error.js';
import { GreedyGeodesicFollower } from '../simulator/navigation/walking/greedy-geodesic-follower.js';
import { WalkingAgent, type Walker } from '../simulator/navigation/walking/walking-agent.js';
import type { PointNavEpisode } from './point-nav-episodes.js';

const STOP = 'stop';

/** The follower stops within this share of the success distance: Habitat's 0.1875 m of 0.2 m. */
const AIM = 0.9375;

export interface PointNavOptions extends Partial<Omit<Walker, 'pose'>> {
  /** Metres along the navmesh within which stopping is success. Default 0.2. */
  readonly successDistance?: number;
  /** Actions, the stop included. Default 1000. */
  readonly maxSteps?: number;
}

export interface PointNavMetrics {
  readonly success: boolean;
  /** Success weighted by path length: the shortest path's share of the way walked, or 0. */
  readonly spl: number;
  /** The same, with the share of the distance that was covered in place of success. */
  readonly softSpl: number;
  /** From the start, and from where the agent is now. Infinity if no goal can be reached. */
  readonly geodesicDistance: number;
  readonly distanceToGoal: number;
  readonly pathLength: number;
  readonly steps: number;
  readonly collisions: number;
}

/** One episode of point-goal navigation: walk to the goal, and say `stop`. */
export class PointNavTask {
  readonly agent: WalkingAgent;
  /** The start, and where each step forward ended. */
  readonly trail: Vec3[];
  private readonly pathFinder: PathFinder;
  private readonly geodesics: Geodesics;
  /** The nearest to the start. */
  private readonly goal: Vec3;
  private readonly shortest: number;
  private readonly successDistance: number;
  private readonly maxSteps: number;
  private readonly totals = { pathLength: 0, steps: 0, collisions: 0 };
  private stopped: boolean = false;

  /** @throws GreedyFollowerError if the start or a goal is off the navmesh */
  constructor(
    pathFinder: PathFinder,
    { start, goals }: PointNavEpisode,
    options: PointNavOptions = {},
  ) {
    const position = requireOnNavMesh(pathFinder, 'start', start.position);
    for (const goal of goals) requireOnNavMesh(pathFinder, 'goal', goal);
    this.pathFinder = pathFinder;
    this.agent = new WalkingAgent(pathFinder, { ...options, position, rotation: start.rotation });
    this.trail = [position];
    this.geodesics = pathFinder.geodesicsTo(goals);
    const path = this.geodesics.pathFrom(position);
    this.goal = goals[path?.goalIndex ?? 0];
    this.shortest = path?.geodesicDistance ?? Infinity;
    this.successDistance = options.successDistance ?? 0.2;
    this.maxSteps = options.maxSteps ?? 1000;
  }

  get done(): boolean {
    return this.stopped || this.totals.steps >= this.maxSteps;
  }

  /** Takes `stop`, or a key of the agent's action space. Once it is done, nothing happens. */
  step(key: string): void {
    if (this.done) return;
    const before = this.agent.pose.position;
    if (key === STOP) this.stopped = true;
    else if (this.agent.act(key).collided) this.totals.collisions++;
    this.totals.steps++;
    const moved = distance(before, this.agent.pose.position);
    this.totals.pathLength += moved;
    if (moved > 0) this.trail.push(this.agent.pose.position);
  }

  /** The goal as seen from above: metres, and radians to the left of straight ahead. */
  pointGoal(): { distance: number; bearing: number } {
    const [x, , z] = transformPoint(invert(this.agent.pose), this.goal);
    return { distance: Math.hypot(x, z), bearing: Math.atan2(-x, -z) };
  }

  metrics(): PointNavMetrics {
    const { shortest, totals } = this;
    const distanceToGoal = this.geodesics.distanceFrom(this.agent.pose.position);
    const success = this.stopped && distanceToGoal < this.successDistance;
    // An agent that starts on its goal and stays there has taken the shortest path.
    const efficiency = totals.pathLength > shortest ? shortest / totals.pathLength : 1;
    const covered =
      distanceToGoal < shortest ? 1 - distanceToGoal / shortest : Number(shortest === 0 && success);
    const scores = { spl: success ? efficiency : 0, softSpl: covered * efficiency };
    return { success, ...scores, geodesicDistance: shortest, distanceToGoal, ...totals };
  }

  /** Lets a {@link GreedyGeodesicFollower} finish the episode. Returns why it failed, if it did. */
  follow(): string | undefined {
    const { pathFinder, agent, successDistance } = this;
    const options = { goalRadius: AIM * successDistance, stopKey: STOP };
    try {
      const keys = new GreedyGeodesicFollower(pathFinder, agent, options).findPath(this.goal);
      for (const key of keys) this.step(key ?? STOP);
      if (this.stopped) return undefined;
      return `The way takes ${keys.length} steps, and the limit is ${this.maxSteps}. Raise the limit.`;
    } catch (error) {
      if (error instanceof GreedyFollowerError) return error.message;
      throw error;
    }
  }
}
