import type { Pose } from '../../../geometry/pose.js';
import { rotate, yawAndPitch } from '../../../geometry/rotation.js';
import { toDegrees } from '../../../geometry/scalar.js';
import { FORWARD } from '../../../geometry/vector.js';
import { MinHeap } from '../geodesics/min-heap.js';
import type { Geodesics, PathFinder } from '../path-finder.js';
import { move, type ActionSpec } from './walking-agent.js';

/** Habitat's costs, in step lengths of progress. */
const COST = { turn: 0.0125, collision: 0.25, nearWall: 0.05 };
const NEAR_WALL = 0.2;
const MIN_SCORE = -0.25;
/** No stride gains more than this, but for a little on slopes. */
const FULL_STEP = 0.99;
const MAX_STRIDES_SEARCHED = 100_000;

export type Motion = 'forward' | 'left' | 'right';

/** Some motions, and where they lead. */
export interface Plan {
  readonly motions: readonly Motion[];
  readonly pose: Pose;
  /** From there to the goal. */
  readonly remaining: number;
}

export interface Gait extends Readonly<Record<Motion, ActionSpec>> {
  readonly sliding?: boolean;
}

/** Chooses an agent's next few motions towards one goal, by trying them on the navmesh. */
export class StepPlanner {
  private readonly pathFinder: PathFinder;
  private readonly gait: Gait;
  private readonly geodesics: Geodesics;

  constructor(pathFinder: PathFinder, gait: Gait, geodesics: Geodesics) {
    this.pathFinder = pathFinder;
    this.gait = gait;
    this.geodesics = geodesics;
  }

  /** The stride that gains most for its cost, unless all are poor. */
  bestStride(pose: Pose, remaining: number): Plan | undefined {
    let winner: Plan | undefined;
    let highest = MIN_SCORE;
    for (const facing of this.facings(pose)) {
      const turnCost = COST.turn * facing.motions.length;
      if (highest > FULL_STEP - turnCost + COST.turn) break;
      const stride = this.stepFrom(facing);
      const gain = (remaining - stride.remaining) / this.gait.forward.amount;
      let score = gain - turnCost - (stride.collided ? COST.collision : 0);
      if (score <= highest) continue;
      const clearance = this.pathFinder.distanceToClosestObstacle(stride.pose.position, NEAR_WALL);
      if (clearance < NEAR_WALL) score -= COST.nearWall;
      if (score > highest) [winner, highest] = [stride, score];
    }
    return winner;
  }

  /** Where no one stride helps: a best-first search for several that end within `wanted` of the goal. */
  wayRound(pose: Pose, wanted: number): Plan | undefined {
    const { forward } = this.gait;
    const open = new MinHeap<Omit<Plan, 'remaining'>>();
    const tried = new Set([this.placeOf(pose)]);
    open.push(0, { motions: [], pose });
    for (let strides = 0; strides < MAX_STRIDES_SEARCHED;) {
      const from = open.pop();
      if (!from) break;
      for (const facing of this.facings(from.pose)) {
        const stride = this.stepFrom(facing);
        strides++;
        const plan = { ...stride, motions: [...from.motions, ...stride.motions] };
        if (plan.remaining < wanted) return plan;
        const place = this.placeOf(plan.pose);
        if (tried.has(place)) continue;
        tried.add(place);
        open.push(plan.remaining + COST.turn * forward.amount * plan.motions.length, plan);
      }
    }
    return undefined;
  }

  /** No turn, then ever more turns to the left and to the right, up to a half turn. */
  private *facings(pose: Pose): Generator<Omit<Plan, 'remaining'>> {
    yield { motions: [], pose };
    const turned = { left: pose, right: pose };
    const finest = Math.min(this.gait.left.amount, this.gait.right.amount);
    for (let turns = 1; turns * finest <= 180; turns++) {
      for (const side of ['left', 'right'] as const) {
        if (turns * this.gait[side].amount > 180) continue;
        turned[side] = move(this.pathFinder, turned[side], this.gait[side]).pose;
        yield { motions: new Array<Motion>(turns).fill(side), pose: turned[side] };
      }
    }
  }

  private stepFrom(facing: Omit<Plan, 'remaining'>): Plan & { collided: boolean } {
    const { pose, collided } = move(
      this.pathFinder,
      facing.pose,
      this.gait.forward,
      this.gait.sliding,
    );
    const remaining = this.geodesics.distanceFrom(pose.position);
    return { motions: [...facing.motions, 'forward'], pose, remaining, collided };
  }

  /** The same for poses that lead to nearly the same strides. */
  private placeOf({ position, rotation }: Pose): string {
    const { forward, left } = this.gait;
    const heading = toDegrees(yawAndPitch(rotate(rotation, FORWARD)).yaw) / left.amount;
    const cell = position.map((value) => Math.round((10 * value) / forward.amount));
    return `${cell.join()} ${Math.round(4 * (heading - Math.floor(heading))) % 4}`;
  }
}
