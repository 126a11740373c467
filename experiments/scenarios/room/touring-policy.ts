import { GoalState } from '../../../frameworks/cmp/goal-state.js';
import type { Action } from '../../../frameworks/embodiment/actions.js';
import type { SensorAddress } from '../../../frameworks/embodiment/observation.js';
import { sensorToWorld } from '../../../frameworks/embodiment/proprioception.js';
import type { Pose } from '../../../frameworks/geometry/pose.js';
import type { Random } from '../../../frameworks/geometry/random.js';
import { facing } from '../../../frameworks/geometry/rotation.js';
import { best, range } from '../../../frameworks/geometry/scalar.js';
import {
  angleBetween,
  distance,
  dot,
  normalize,
  subtract,
  type Vec3,
} from '../../../frameworks/geometry/vector.js';
import type {
  MotorCommand,
  MotorInput,
  MotorPolicy,
} from '../../../frameworks/motor/motor-policy.js';
import { findFigure } from './figure.js';

/** A surface that is seen more obliquely than this cosine gives a poor reading. */
const MIN_FACING = 0.35;
/** Places that are weighed for each look of the policy's own. */
const GLANCES_WEIGHED = 20;

/** All that the agent is told of one object. */
export interface Tour {
  readonly finder: SensorAddress;
  readonly position: Vec3;
  /** Where the eye can be, to see that position. It goes to the first one first. */
  readonly viewpoints: readonly Vec3[];
  /** The eye's pose after each action on the way to one of them, or none if there is no way. */
  readonly walkTo: (viewpoint: number) => readonly Pose[] | undefined;
  readonly mostViewpoints: number;
  readonly looksPerViewpoint: number;
  readonly random: Random;
}

type Script = Generator<MotorCommand, void, MotorInput>;

/**
 * Walks to a viewpoint, and turns its eye from place to place on the object: to the modules' goals
 * if they face it, and otherwise to what it has not seen. Then it walks to where the rest would show.
 */
export class TouringPolicy implements MotorPolicy {
  private readonly tour: Tour;
  private readonly script: Script = this.visit();
  private readonly visited: number[] = [];
  private readonly looked: Vec3[] = [];
  /** The goals that faced away from the present viewpoint. */
  private missed: GoalState[] = [];

  constructor(tour: Tour) {
    this.tour = tour;
  }

  step(input: MotorInput): MotorCommand {
    return this.script.next(input).value ?? { actions: [], finished: true };
  }

  private *visit(): Script {
    const { viewpoints, mostViewpoints, walkTo } = this.tour;
    while (this.visited.length < Math.min(mostViewpoints, viewpoints.length)) {
      const viewpoint = this.nextViewpoint();
      this.visited.push(viewpoint);
      const walk = walkTo(viewpoint);
      if (!walk) continue;
      for (const pose of walk) yield { actions: this.moveEye(pose), motorOnly: true };
      yield* this.lookFrom(walk[walk.length - 1].position);
    }
  }

  private *lookFrom(eye: Vec3): Script {
    const { finder, position, random, looksPerViewpoint } = this.tour;
    const turnTo = (point: Vec3): Action[] =>
      this.moveEye({ position: eye, rotation: facing(normalize(subtract(point, eye))) });
    let input = yield { actions: turnTo(position), motorOnly: true };
    const { observations, proprioception } = input.percept;
    const pose = sensorToWorld(proprioception[finder.agentId], finder.sensorId);
    const figure = findFigure(
      observations[finder.agentId][finder.sensorId],
      pose,
      position,
      random,
    );
    this.missed = [];
    for (let looks = 0; figure.length > 0 && looks < looksPerViewpoint; looks++) {
      // A module that has no hypothesis yet only asks to see more, which the figure does better.
      const goal = input.goal?.goal.confidence ? input.goal.goal : undefined;
      const served = goal && facingOf(goal, eye) > MIN_FACING ? goal : undefined;
      if (goal && !served) this.missed.push(goal);
      const point = served?.location ?? this.glance(figure);
      this.looked.push(point);
      // A look that is pursued is attended to, however near it is to the last.
      const pursuing =
        served ?? new GoalState({ location: point, senderId: finder.agentId, confidence: 1 });
      input = yield { actions: turnTo(point), pursuing };
    }
  }

  /** The first look says which object is meant, so it goes to the nearest place to the position. */
  private glance(figure: readonly Vec3[]): Vec3 {
    const { position, random } = this.tour;
    if (this.looked.length === 0)
      return best(figure, (point) => -distance(point, position)) as Vec3;
    const drawn = range(GLANCES_WEIGHED).map(() => random.pick(figure));
    return best(drawn, (point) =>
      Math.min(...this.looked.slice(-200).map((seen) => distance(seen, point))),
    ) as Vec3;
  }

  /** One that the missed goals face, and that shows the object from a new side. */
  private nextViewpoint(): number {
    const { viewpoints, position } = this.tour;
    if (this.visited.length === 0) return 0;
    const side = (viewpoint: number): Vec3 => subtract(viewpoints[viewpoint], position);
    const worth = (viewpoint: number): number => {
      const novelty = Math.min(
        ...this.visited.map((seen) => angleBetween(side(seen), side(viewpoint))),
      );
      const served = this.missed.filter(
        (goal) => facingOf(goal, viewpoints[viewpoint]) > MIN_FACING,
      );
      return novelty + served.length / Math.max(1, this.missed.length);
    };
    const unvisited = range(viewpoints.length).filter(
      (viewpoint) => !this.visited.includes(viewpoint),
    );
    return best(unvisited, worth) as number;
  }

  private moveEye({ position, rotation }: Pose): Action[] {
    return [
      { action: 'set_agent_pose', agentId: this.tour.finder.agentId, location: position, rotation },
    ];
  }
}

/** The cosine between the way in which a goal should be seen and the way in which an eye sees it. */
function facingOf({ location, viewDirection }: GoalState, eye: Vec3): number {
  if (!location) return -1;
  return viewDirection ? dot(viewDirection, normalize(subtract(location, eye))) : 1;
}
