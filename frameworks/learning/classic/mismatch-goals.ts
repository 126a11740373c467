import type { OrientedPoint } from '../../cmp/point-pair.js';
import { compose, invert, transformPoint } from '../../geometry/pose.js';
import type { Random } from '../../geometry/random.js';
import { rotate, toEuler } from '../../geometry/rotation.js';
import { best, range } from '../../geometry/scalar.js';
import { distance, vectorAt, type Vec3 } from '../../geometry/vector.js';
import type { SurfaceTarget } from '../surface-goal.js';
import type { Leader } from './hypothesis-space.js';
import type { GoalOptions } from './options.js';
import { possibleMatches } from './terminal-conditions.js';

/** What the generator compares with the time of its last goal. */
interface Standing {
  readonly first: string;
  readonly second: string | undefined;
  readonly euler: Vec3;
}

/** Monty's goal-state generator: when to test the leading hypothesis, and where. */
export class MismatchGoals {
  private readonly options: GoalOptions;
  private readonly xPercentThreshold: number;
  private readonly random: Random;
  private stepsSinceGoal: number = 0;
  private waitFactor: number = 1;
  private atLastGoal: Standing | undefined;
  private achieved: boolean = false;
  /** The sensor's location when a goal was set in the step before. */
  private sentFrom: Vec3 | undefined;

  constructor(options: GoalOptions, xPercentThreshold: number, random: Random) {
    this.options = options;
    this.xPercentThreshold = xPercentThreshold;
    this.random = random;
  }

  /** Counts a scored step. A goal is taken as achieved if the sensor has moved, wherever to. */
  advance(sensed: Vec3): void {
    this.stepsSinceGoal++;
    this.achieved = !!this.sentFrom && distance(sensed, this.sentFrom) > this.options.goalTolerance;
    this.sentFrom = undefined;
  }

  /** @param leaders best first */
  nextTarget(leaders: readonly Leader[], sensed: Vec3): SurfaceTarget | undefined {
    const waiting = this.stepsSinceGoal <= this.options.minPostGoalSuccessSteps;
    if (waiting || this.achieved || leaders.length === 0) return undefined;
    const [leader] = leaders;
    const { hypotheses } = leader.candidate;
    const standing = {
      first: leader.candidate.name,
      second: leaders.at(1)?.candidate.name,
      euler: toEuler(hypotheses.rotation(leader.hypothesis)),
    };
    let rival: Pick<Leader, 'candidate' | 'hypothesis'> | undefined;
    if (this.testsPose(leaders))
      rival = { ...leader, hypothesis: hypotheses.best(leader.hypothesis) };
    else if (this.testsObject(standing)) rival = leaders[1];
    if (!rival || rival.hypothesis < 0) return undefined;
    [this.atLastGoal, this.stepsSinceGoal, this.sentFrom] = [standing, 0, sensed];
    const target = graphMismatch(leader, rival, sensed);
    return target && { ...target, tolerance: this.options.goalTolerance };
  }

  private testsPose(leaders: readonly Leader[]): boolean {
    const alone = (factor: number): boolean =>
      possibleMatches(leaders, factor * this.xPercentThreshold).length === 1;
    if (leaders.length === 1 || alone(1)) return true;
    return alone(this.options.xPercentScaleFactor) && this.random.chance(0.5);
  }

  private testsObject({ first, second, euler }: Standing): boolean {
    const last = this.atLastGoal;
    if (last && (last.first !== first || last.second !== second)) return true;
    if (last?.euler.every((angle, axis) => angle !== euler[axis])) return true;
    const wait = Math.round(this.waitFactor * this.options.elapsedStepsFactor);
    if (this.stepsSinceGoal % wait !== 0) return false;
    this.waitFactor *= this.options.waitGrowthMultiplier;
    return true;
  }
}

/** The leader's node that is farthest from any of the rival's, in the body frame. */
function graphMismatch(
  leader: Leader,
  rival: Pick<Leader, 'candidate' | 'hypothesis'>,
  sensed: Vec3,
): OrientedPoint | undefined {
  const [{ nodes }] = leader.candidate.channels.values();
  const [{ search }] = rival.candidate.channels.values();
  const toBody = invert(leader.candidate.hypotheses.bodyToModel(leader.hypothesis, sensed));
  const toRival = compose(rival.candidate.hypotheses.bodyToModel(rival.hypothesis, sensed), toBody);
  const node = best(range(nodes.count), (each) => {
    const place = transformPoint(toRival, vectorAt(nodes.locations, 3 * each));
    return search.within(...place, 1, Infinity).at(0)?.[1] ?? Infinity;
  });
  if (node === undefined) return undefined;
  return {
    location: transformPoint(toBody, vectorAt(nodes.locations, 3 * node)),
    normal: rotate(toBody.rotation, vectorAt(nodes.normals, 3 * node)),
  };
}
