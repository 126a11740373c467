import type { Pose } from '../../../geometry/pose.js';
import { aboutAxis, multiply, NO_ROTATION, rotate } from '../../../geometry/rotation.js';
import { toRadians } from '../../../geometry/scalar.js';
import { along, distance, FORWARD, Y_AXIS } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import { suggest } from '../../../input/suggest.js';
import type { PathFinder } from '../path-finder.js';

export interface ActionSpec {
  /** `move_forward`, `turn_left` and `turn_right` move the agent. Any other leaves it in place. */
  readonly name: string;
  /** Metres or degrees. */
  readonly amount: number;
}

/** What a follower needs to know of an agent, which faces its own −Z. */
export interface Walker {
  readonly pose: Pose;
  /** By the keys that the agent takes. */
  readonly actionSpace: Readonly<Record<string, ActionSpec>>;
  /** Whether it slides along the walls that it meets. Default true. */
  readonly sliding?: boolean;
}

export interface Move {
  readonly pose: Pose;
  /** Whether a wall cut it short. */
  readonly collided: boolean;
}

/** The three actions under their own names, by default with PointNav's amounts. */
export function steppingActions(
  metres: number = 0.25,
  degrees: number = 10,
): Walker['actionSpace'] {
  return {
    move_forward: { name: 'move_forward', amount: metres },
    turn_left: { name: 'turn_left', amount: degrees },
    turn_right: { name: 'turn_right', amount: degrees },
  };
}

/** Where an action takes an agent that keeps to the navmesh. */
export function move(
  pathFinder: PathFinder,
  pose: Pose,
  { name, amount }: ActionSpec,
  sliding?: boolean,
): Move {
  if (name === 'move_forward') {
    const wanted = along(pose.position, rotate(pose.rotation, FORWARD), amount);
    const position = pathFinder.tryStep(pose.position, wanted, { sliding });
    const collided = distance(position, pose.position) ** 2 < amount ** 2 - 1e-5;
    return { pose: { position, rotation: pose.rotation }, collided };
  }
  const degrees = name === 'turn_left' ? amount : name === 'turn_right' ? -amount : 0;
  const rotation = multiply(pose.rotation, aboutAxis(Y_AXIS, toRadians(degrees)));
  return { pose: { position: pose.position, rotation }, collided: false };
}

/** An upright agent that steps and turns on a navmesh. */
export class WalkingAgent implements Walker {
  pose: Pose;
  readonly actionSpace: Walker['actionSpace'];
  readonly sliding: boolean;
  private readonly pathFinder: PathFinder;

  constructor(
    pathFinder: PathFinder,
    options: Pick<Pose, 'position'> & Partial<Pose & Omit<Walker, 'pose'>>,
  ) {
    this.pathFinder = pathFinder;
    this.pose = { position: options.position, rotation: options.rotation ?? NO_ROTATION };
    this.actionSpace = options.actionSpace ?? steppingActions();
    this.sliding = options.sliding ?? true;
  }

  act(key: string): Move {
    if (!Object.hasOwn(this.actionSpace, key)) {
      const mend = suggest(key, Object.keys(this.actionSpace));
      throw new InputError(`The agent has no action "${key}". ${mend}`);
    }
    const made = move(this.pathFinder, this.pose, this.actionSpace[key], this.sliding);
    this.pose = made.pose;
    return made;
  }
}
