import type { Pose } from '../../../geometry/pose.js';
import { distance, type Vec3 } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import { formatPoint } from '../ground-plan.js';
import type { Geodesics, PathFinder } from '../path-finder.js';
import { GreedyFollowerError, requireOnNavMesh, whyNoPath } from './follower-error.js';
import { StepPlanner, type Gait, type Motion, type Plan } from './step-planner.js';
import type { ActionSpec, Walker } from './walking-agent.js';

/** In step lengths: getting this much nearer than ever before is progress. */
const PROGRESS = 0.05;
/** Strides without progress before the follower searches for a way round. */
const PATIENCE = 3;
/** Degrees. Each stride tries every heading, so finer turns would stall it. */
const FINEST_TURN = 0.1;
const SHORTEST_STEP = 0.001;

export interface FollowerOptions {
  /** How near to the goal is near enough, along the navmesh. Default: 0.75 steps. */
  readonly goalRadius?: number;
  /** Default null. */
  readonly stopKey?: string | null;
  /** What to answer for each motion. Default: the key of the action that it was planned with. */
  readonly forwardKey?: string;
  readonly leftKey?: string;
  readonly rightKey?: string;
  /** After `thrashingThreshold` (16) turns that alternate, keeps to one plan. Default true. */
  readonly fixThrashing?: boolean;
  readonly thrashingThreshold?: number;
}

/** What is remembered on the way to one goal. */
interface Journey {
  readonly goal: Vec3;
  readonly geodesics: Geodesics;
  readonly planner: StepPlanner;
  nearest: number;
  stridesSinceNearest: number;
  lastMotion?: Motion;
  alternatingTurns: number;
  committed: Motion[];
}

/** Fits an agent's steps and turns to the shortest path. It plans as if they were exact. */
export class GreedyGeodesicFollower {
  readonly goalRadius: number;
  private readonly pathFinder: PathFinder;
  private readonly agent: Walker;
  private readonly gait: Gait;
  private readonly keys: Readonly<Record<Motion, string>>;
  private readonly stopKey: string | null;
  private readonly thrashingThreshold: number;
  private journey: Journey | undefined;

  constructor(pathFinder: PathFinder, agent: Walker, options: FollowerOptions = {}) {
    const [forwardKey, forward] = actionNamed(agent, 'move_forward', SHORTEST_STEP, 1000);
    const [leftKey, left] = actionNamed(agent, 'turn_left', FINEST_TURN, 180);
    const [rightKey, right] = actionNamed(agent, 'turn_right', FINEST_TURN, 180);
    this.pathFinder = pathFinder;
    this.agent = agent;
    this.gait = { forward, left, right, sliding: agent.sliding };
    this.keys = {
      forward: options.forwardKey ?? forwardKey,
      left: options.leftKey ?? leftKey,
      right: options.rightKey ?? rightKey,
    };
    this.stopKey = options.stopKey ?? null;
    this.thrashingThreshold =
      options.fixThrashing === false ? Infinity : (options.thrashingThreshold ?? 16);
    this.goalRadius = options.goalRadius ?? 0.75 * forward.amount;
    if (!(this.goalRadius > 0)) throw new InputError('goalRadius must be a distance above 0.');
  }

  /** The next action from where the agent is now, or the stop key. @throws GreedyFollowerError */
  nextActionAlong(goal: Vec3): string | null {
    if (!this.journey || distance(goal, this.journey.goal) !== 0) this.journey = this.setOut(goal);
    const { journey, agent } = this;
    const remaining = this.remaining(journey, agent.pose);
    if (remaining < this.goalRadius) {
      this.reset();
      return this.stopKey;
    }
    if (journey.committed.length === 0) {
      const { motions, searched } = this.plan(journey, agent.pose, remaining);
      const commit = searched || journey.alternatingTurns >= this.thrashingThreshold;
      journey.committed = commit ? [...motions] : [motions[0]];
    }
    const motion = journey.committed.shift() as Motion;
    if (motion === 'forward') journey.stridesSinceNearest++;
    const alternates = motion !== journey.lastMotion ? journey.alternatingTurns : 0;
    journey.alternatingTurns = motion === 'forward' ? 0 : alternates + 1;
    journey.lastMotion = motion;
    return this.keys[motion];
  }

  /** All the actions to the goal, and then the stop key. The agent stays. @throws GreedyFollowerError */
  findPath(goal: Vec3): (string | null)[] {
    const journey = this.setOut(goal);
    const keys: (string | null)[] = [];
    let { pose } = this.agent;
    // Every few strides either gain a fixed length or throw, so this ends.
    for (let left = this.remaining(journey, pose); left >= this.goalRadius;) {
      const plan = this.plan(journey, pose, left);
      for (const motion of plan.motions) keys.push(this.keys[motion]);
      journey.stridesSinceNearest++;
      ({ pose, remaining: left } = plan);
    }
    return [...keys, this.stopKey];
  }

  /** Forgets the way so far. Call it when the agent is put somewhere else. */
  reset(): void {
    this.journey = undefined;
  }

  private setOut(goal: Vec3): Journey {
    requireOnNavMesh(this.pathFinder, 'start', this.agent.pose.position);
    const geodesics = this.pathFinder.geodesicsTo(goal);
    const planner = new StepPlanner(this.pathFinder, this.gait, geodesics);
    const progress = { nearest: Infinity, stridesSinceNearest: 0, alternatingTurns: 0 };
    return { goal: [...goal], geodesics, planner, ...progress, committed: [] };
  }

  private plan(journey: Journey, pose: Pose, remaining: number): Plan & { searched: boolean } {
    const gain = PROGRESS * this.gait.forward.amount;
    if (remaining < journey.nearest - gain) {
      journey.nearest = remaining;
      journey.stridesSinceNearest = 0;
    }
    const stride =
      journey.stridesSinceNearest < PATIENCE && journey.planner.bestStride(pose, remaining);
    if (stride) return { ...stride, searched: false };
    // An agent that has been moved far back starts afresh from where it is.
    if (remaining > journey.nearest + 2 * PATIENCE * this.gait.forward.amount)
      journey.nearest = remaining;
    const wayRound = journey.planner.wayRound(
      pose,
      Math.max(journey.nearest - gain, this.goalRadius),
    );
    if (wayRound) return { ...wayRound, searched: true };
    const { forward, left } = this.gait;
    throw new GreedyFollowerError(
      'stuck',
      `The agent is stuck at ${formatPoint(pose.position)}, ${remaining.toFixed(2)} m from the goal: no steps of ${forward.amount} m and turns of ${left.amount}° lead nearer. Make them smaller, or goalRadius larger.`,
    );
  }

  private remaining({ geodesics, goal }: Journey, { position }: Pose): number {
    const remaining = geodesics.distanceFrom(position);
    if (remaining === Infinity) throw whyNoPath(this.pathFinder, position, goal);
    return remaining;
  }
}

function actionNamed(
  agent: Walker,
  name: string,
  least: number,
  most: number,
): [string, ActionSpec] {
  const found = Object.entries(agent.actionSpace).find(([, spec]) => spec.name === name);
  if (!found) throw new InputError(`The agent has no ${name} action. Add one to its action space.`);
  if (found[1].amount >= least && found[1].amount <= most) return found;
  throw new InputError(
    `The action "${found[0]}" has the amount ${found[1].amount}. Give one from ${least} to ${most}.`,
  );
}
