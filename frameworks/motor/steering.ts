import type { OrientedPoint } from '../cmp/point-pair.js';
import type { State } from '../cmp/state.js';
import type { Random } from '../geometry/random.js';
import {
  add,
  angleBetween,
  cross,
  dot,
  length,
  negate,
  scale,
  subtract,
  tangent,
  turnTowards,
  type Vec3,
} from '../geometry/vector.js';
import type { Steering } from './surface-policy.js';

function veer({ normal }: OrientedPoint, heading: Vec3, radians: number): Vec3 {
  return turnTowards(heading, cross(normal, heading), radians);
}

/**
 * Sets off in any direction, and then drifts.
 * @param alpha the most that one step turns, as a share of a half turn
 */
export function wandering(alpha: number, random: Random): Steering {
  let started = false;
  return (state, heading) => {
    const turn = (started ? alpha : 1) * random.uniform(-Math.PI, Math.PI);
    started = true;
    return veer(state, heading, turn);
  };
}

export interface CurvatureSteeringOptions {
  readonly alpha: number;
  /** The weight of the present heading against the curvature's direction. */
  readonly pcAlpha: number;
  /** Guided steps before it changes between the least and the greatest curvature. */
  readonly maxPcBiasSteps: number;
  /** Unguided steps to take after guidance is lost. */
  readonly minGeneralSteps: number;
  /** Unguided steps before it starts to avoid where it has been. */
  readonly minHeadingSteps: number;
  /** Metres within which a place already visited is steered away from. */
  readonly revisitRadius: number;
}

const PLACES_REMEMBERED = 50;

/** Follows the directions of principal curvature, along a rim or round a handle, to new places. */
export function followingCurvature(options: CurvatureSteeringOptions, random: Random): Steering {
  const wander = wandering(options.alpha, random);
  const visited: OrientedPoint[] = [];
  let guidedSteps = 0;
  let wait = 0;
  let stepsSinceAvoiding = 0;
  return (state, heading) => {
    const followLeast = Math.floor(guidedSteps / options.maxPcBiasSteps) % 2 === 0;
    const guide = wait > 0 ? undefined : curvatureDirection(state, followLeast, heading);
    let wanted: Vec3;
    if (guide) {
      guidedSteps++;
      wanted = tangent(
        state.normal,
        add(scale(guide, 1 - options.pcAlpha), scale(heading, options.pcAlpha)),
      );
    } else {
      wait = wait > 0 ? wait - 1 : guidedSteps > 0 ? options.minGeneralSteps : 0;
      stepsSinceAvoiding++;
      wanted = wander(state, heading);
    }
    const avoiding = guide !== undefined || stepsSinceAvoiding >= options.minHeadingSteps;
    const chosen = avoiding
      ? avoidRevisits(state, wanted, visited, options.revisitRadius, random)
      : wanted;
    if (chosen !== wanted) [wait, stepsSinceAvoiding] = [options.minGeneralSteps, 0];
    if (visited.push(state) > PLACES_REMEMBERED) visited.shift();
    return chosen;
  };
}

/** The sense of the direction is the one nearer to the heading. */
function curvatureDirection(state: State, least: boolean, heading: Vec3): Vec3 | undefined {
  const { principalCurvaturesLog, principalCurvatures } = state.nonMorphologicalFeatures;
  const curvatures = principalCurvaturesLog ?? principalCurvatures;
  if (!state.morphologicalFeatures.poseFullyDefined || typeof curvatures !== 'object')
    return undefined;
  const firstIsLeast = Math.abs(curvatures[0]) <= Math.abs(curvatures[1]);
  const direction = state.curvatureDirections[firstIsLeast === least ? 0 : 1];
  return dot(direction, heading) < 0 ? negate(direction) : direction;
}

/** Tries ever wider turns, and keeps the heading if every way has been visited. */
function avoidRevisits(
  here: OrientedPoint,
  heading: Vec3,
  visited: readonly OrientedPoint[],
  radius: number,
  random: Random,
): Vec3 {
  const bearings = visited
    .filter(({ normal }) => angleBetween(normal, here.normal) < Math.PI / 4)
    .map(({ location }) => subtract(location, here.location))
    .filter((offset) => length(offset) < radius && length(offset) > radius / 5);
  let candidate = heading;
  for (let attempt = 1; attempt <= 20; attempt++) {
    if (bearings.every((bearing) => angleBetween(bearing, candidate) > Math.PI / 4))
      return candidate;
    candidate = veer(here, heading, (attempt / 20) * random.uniform(-Math.PI, Math.PI));
  }
  return heading;
}
