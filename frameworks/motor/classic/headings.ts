import type { OrientedPoint } from '../../cmp/point-pair.js';
import type { State } from '../../cmp/state.js';
import type { Random } from '../../geometry/random.js';
import { rotate, type Quaternion } from '../../geometry/rotation.js';
import { circularDifference } from '../../geometry/scalar.js';
import { angleBetween, distance, subtract, type Vec3 } from '../../geometry/vector.js';
import type { CurvatureSteeringOptions } from '../steering.js';

/** Chooses the next heading: radians clockwise from the agent's own up. */
export type HeadingRule = (state: State, worldToAgent: Quaternion) => number;

/** In the agent's frame. */
export const headingVector = (heading: number): Vec3 => [Math.sin(heading), Math.cos(heading), 0];

const headingOf = ([x, y]: Vec3): number => Math.atan2(x, y);

/** The shorter signed turn from one heading to another. */
const turnBetween = (from: number, to: number): number =>
  2 * Math.PI * circularDifference(to / (2 * Math.PI), from / (2 * Math.PI));

/** A running average of random headings, which therefore keeps near to "up". */
export function averagedHeading(alpha: number, random: Random): HeadingRule {
  let heading = 0;
  return () => (heading = (1 - alpha) * heading + alpha * random.uniform(-Math.PI, Math.PI));
}

const PLACES_REMEMBERED = 50;
const DEFLECTION_ATTEMPTS = 100;
/** After each run of this many attempts, the cone in which a visited place is in the way narrows. */
const ATTEMPTS_PER_CONE = 20;

/** Follows the directions of principal curvature, and turns away from where it has been. */
export function curvatureHeading(options: CurvatureSteeringOptions, random: Random): HeadingRule {
  const steering = new CurvatureSteering(options, random);
  return (state, worldToAgent) => steering.steer(state, worldToAgent);
}

class CurvatureSteering {
  private readonly options: CurvatureSteeringOptions;
  private readonly random: Random;
  private readonly visited: OrientedPoint[] = [];
  private heading: number;
  /** The last heading, if curvature gave it. */
  private guided: number | undefined;
  private followsLeast: boolean = true;
  private guidedSteps: number = 0;
  private stepsSinceGuidance: number;
  private stepsSinceDeflection: number = 0;

  constructor(options: CurvatureSteeringOptions, random: Random) {
    this.options = options;
    this.random = random;
    this.heading = random.uniform(-Math.PI, Math.PI);
    this.stepsSinceGuidance = options.minGeneralSteps;
  }

  steer(state: State, worldToAgent: Quaternion): number {
    if (this.guidedSteps >= this.options.maxPcBiasSteps) {
      [this.followsLeast, this.guidedSteps, this.guided] = [!this.followsLeast, 0, undefined];
    }
    const bearings = this.bearingsOfVisits(state, worldToAgent);
    const waited = this.stepsSinceGuidance >= this.options.minGeneralSteps;
    const guide = waited ? this.guide(state, worldToAgent) : undefined;
    this.heading = guide === undefined ? this.wander(bearings) : this.follow(guide, bearings);
    if (state.onObject && this.visited.push(state) > PLACES_REMEMBERED) this.visited.shift();
    return this.heading;
  }

  /** The preferred curvature's heading, unless it is undefined or lies along the line of sight. */
  private guide(state: State, worldToAgent: Quaternion): number | undefined {
    const { principalCurvatures, principalCurvaturesLog } = state.nonMorphologicalFeatures;
    const curvatures = principalCurvatures ?? principalCurvaturesLog;
    if (!state.morphologicalFeatures.poseFullyDefined || typeof curvatures !== 'object') {
      return undefined;
    }
    const firstIsLeast = Math.abs(curvatures[0]) <= Math.abs(curvatures[1]);
    const chosen = state.curvatureDirections[firstIsLeast === this.followsLeast ? 0 : 1];
    const direction = rotate(worldToAgent, chosen);
    const [x, y, z] = direction.map(Math.abs);
    return z > Math.max(x, y) ? undefined : headingOf(direction);
  }

  private follow(guide: number, bearings: readonly number[]): number {
    const previous = this.guided;
    const reverses =
      previous === undefined
        ? inTheWay(bearings, guide) && !inTheWay(bearings, guide + Math.PI)
        : Math.abs(turnBetween(previous, guide)) >= (3 * Math.PI) / 4;
    const heading = reverses ? guide + Math.PI : guide;
    if (inTheWay(bearings, heading)) return this.deflect(heading, bearings);
    this.guidedSteps++;
    this.guided = heading + this.options.pcAlpha * turnBetween(heading, previous ?? heading);
    return this.guided;
  }

  private wander(bearings: readonly number[]): number {
    if (this.guided !== undefined) [this.guided, this.stepsSinceGuidance] = [undefined, 0];
    const heading = this.heading + this.options.alpha * this.random.uniform(-Math.PI, Math.PI);
    const avoids = this.stepsSinceDeflection >= this.options.minHeadingSteps;
    if (avoids && inTheWay(bearings, heading)) return this.deflect(heading, bearings);
    this.stepsSinceGuidance++;
    this.stepsSinceDeflection++;
    return heading;
  }

  /** Tries ever wider random turns. That ends guidance, and starts both waits again. */
  private deflect(heading: number, bearings: readonly number[]): number {
    [this.guided, this.stepsSinceGuidance, this.stepsSinceDeflection] = [undefined, 0, 0];
    for (let attempt = 0; attempt < DEFLECTION_ATTEMPTS; attempt++) {
      const widest = Math.PI * Math.min(1, 0.1 + attempt / DEFLECTION_ATTEMPTS);
      const candidate = heading + this.random.uniform(-widest, widest);
      const cone = Math.PI / (3 + Math.floor(attempt / ATTEMPTS_PER_CONE));
      if (!inTheWay(bearings, candidate, cone)) return candidate;
    }
    return heading;
  }

  /** The headings towards places nearby on the same face. */
  private bearingsOfVisits(here: OrientedPoint, worldToAgent: Quaternion): number[] {
    return this.visited
      .filter(({ location }) => distance(location, here.location) <= this.options.revisitRadius)
      .filter(({ normal }) => angleBetween(normal, here.normal) <= Math.PI / 4)
      .map(({ location }) => headingOf(rotate(worldToAgent, subtract(location, here.location))));
  }
}

function inTheWay(
  bearings: readonly number[],
  heading: number,
  cone: number = Math.PI / 3,
): boolean {
  return bearings.some((bearing) => Math.abs(turnBetween(heading, bearing)) <= cone);
}
