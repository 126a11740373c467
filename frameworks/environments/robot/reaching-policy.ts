import type { GoalState } from '../../cmp/goal-state.js';
import type { Action } from '../../embodiment/actions.js';
import type { Percept, SensorAddress } from '../../embodiment/observation.js';
import { sensorToWorld } from '../../embodiment/proprioception.js';
import { compose, invert } from '../../geometry/pose.js';
import type { Random } from '../../geometry/random.js';
import { facing } from '../../geometry/rotation.js';
import { best, toRadians } from '../../geometry/scalar.js';
import {
  along,
  angleBetween,
  distance,
  normalize,
  subtract,
  tangent,
  turnTowards,
  type Vec3,
} from '../../geometry/vector.js';
import type { MotorCommand, MotorInput, MotorPolicy } from '../../motor/motor-policy.js';
import { RETINA } from './robot-cameras.js';
import { RoutePlanner } from './route-planner.js';
import { surveyTable } from './table.js';

export interface ReachingOptions {
  /** The wrist camera that it aims when it has no goal. */
  readonly patch: SensorAddress;
  readonly random: Random;
}

const DOWN: Vec3 = [0, -1, 0];
/** Metres from the camera to what it looks at, in the order tried. */
const RANGES = [0.1, 0.15, 0.22];
/** How much more steeply than a goal asks the camera may look at it. */
const TILTS = [0, 20, 40, 60].map(toRadians);
const MAX_GLANCES_TRIED = 40;
const GLANCE_CANDIDATES = 30;
/** Goals in a row at which nothing was found, after which it looks where it knows that something is. */
const MAX_MISSES = 2;

/** How far the wrist's patches must sense. */
export const WRIST_REACH = 0.3;

/**
 * Takes a wrist camera to the learning modules' goals. It declines those that the arm cannot reach
 * without touching anything, such as any on the underside. It then looks at some other part of
 * what the overhead camera saw on the table in the episode's first frame.
 */
export class ReachingPolicy implements MotorPolicy {
  private readonly options: ReachingOptions;
  private readonly visited: Vec3[] = [];
  private pursued: GoalState | undefined;
  private misses: number = 0;
  private table: { readonly points: readonly Vec3[]; readonly planner: RoutePlanner } | undefined;

  constructor(options: ReachingOptions) {
    this.options = options;
  }

  step({ percept, state, goal: wish }: MotorInput): MotorCommand {
    if (state.onObject) this.visited.push(state.location);
    this.misses = this.pursued?.isAchievedBy(state) === false ? this.misses + 1 : 0;
    const worthTrying = wish && this.misses < MAX_MISSES;
    const pursuit = worthTrying && this.pursue(percept, wish.goal, wish.sensorId);
    this.pursued = pursuit ? wish.goal : undefined;
    const action = pursuit || this.glance(percept);
    return action ? { actions: [action], pursuing: this.pursued } : { actions: [], finished: true };
  }

  private pursue(percept: Percept, goal: GoalState, sensorId: string): Action | undefined {
    const { location, viewDirection } = goal;
    if (!location) return undefined;
    const here = sensorToWorld(percept.proprioception[this.options.patch.agentId], sensorId);
    const wanted = normalize(viewDirection ?? subtract(location, here.position));
    const steepest = angleBetween(wanted, DOWN);
    for (const tilt of TILTS) {
      const direction = turnTowards(wanted, tangent(wanted, DOWN), Math.min(tilt, steepest));
      const action = this.aim(percept, sensorId, location, direction);
      if (action) return action;
    }
    return undefined;
  }

  /** At a place that is far from those sensed so far, from a random side. That finds a handle early. */
  private glance(percept: Percept): Action | undefined {
    const { patch, random } = this.options;
    const { points } = this.surveyed(percept);
    const novelty = (place: Vec3): number =>
      this.visited.reduce((least, other) => Math.min(least, distance(place, other)), Infinity);
    for (let tried = 0; tried < MAX_GLANCES_TRIED && points.length > 0; tried++) {
      const candidates = Array.from({ length: GLANCE_CANDIDATES }, () => random.pick(points));
      const [x, top, z] = best(candidates, novelty) ?? points[0];
      // The sides, which cannot be seen from above, are found by aiming beneath the top.
      const height = random.chance(0.6) ? top : top * random.uniform(0.3, 1);
      const [east, up, south] = random.direction();
      const direction = normalize([east, -Math.abs(up) - 0.2, south]);
      const action = this.aim(percept, patch.sensorId, [x, height, z], direction);
      if (action) return action;
    }
    return undefined;
  }

  private aim(
    percept: Percept,
    sensorId: string,
    point: Vec3,
    direction: Vec3,
  ): Action | undefined {
    const { agentId } = this.options.patch;
    const { sensors, joints } = percept.proprioception[agentId];
    if (!joints) throw new RangeError(`The agent "${agentId}" reports no joints to reach with.`);
    const { planner } = this.surveyed(percept);
    const pose = RANGES.map((range) => ({
      position: along(point, direction, -range),
      rotation: facing(direction),
    }))
      .map((camera) => compose(camera, invert(sensors[sensorId])))
      .find((wrist) => planner.route(joints, wrist));
    return (
      pose && {
        action: 'set_agent_pose',
        agentId,
        location: pose.position,
        rotation: pose.rotation,
      }
    );
  }

  private surveyed({
    observations,
    proprioception,
  }: Percept): NonNullable<ReachingPolicy['table']> {
    if (this.table) return this.table;
    const { agentId, sensorId } = RETINA;
    const pose = sensorToWorld(proprioception[agentId], sensorId);
    const points = surveyTable(observations[agentId][sensorId], pose);
    return (this.table = { points, planner: new RoutePlanner(points) });
  }
}
