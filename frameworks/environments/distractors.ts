import type { ObjectPlacement } from '../embodiment/embodied-environment.js';
import type { Random } from '../geometry/random.js';
import { conjugate, rotate, type Quaternion } from '../geometry/rotation.js';
import { toRadians } from '../geometry/scalar.js';
import { along, normalize, ORIGIN, X_AXIS, type Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';
import type { ObjectAsset } from '../simulator/object-asset.js';
import { HullSpace, type Hull } from '../simulator/physics/hull-space.js';

export interface DistractorTarget {
  readonly asset: ObjectAsset;
  readonly position: Vec3;
  readonly rotation: Quaternion;
  readonly scale: Vec3;
}

export interface Distractor {
  readonly name: string;
  readonly asset: ObjectAsset;
}

/** Metres. A distractor stops at a whole number of steps from the target's centre. */
const STEP = 5e-5;
const FARTHEST = 1;
const LAST_STEP = Math.round(FARTHEST / STEP);
/** A slide leaves the X axis by `sin β`, for a β within this many radians. */
const WIDEST_ANGLE = toRadians(30);
/** The share of the target's extent along X that one distractor may cover. */
const MAX_COVER = 0.75;

/** Metres. */
type Span = readonly [from: number, to: number];

/** Whether a slide cannot stop at a step. Hulls are convex, so each blocks one unbroken stretch. */
type Obstacle = (step: number) => boolean;

/**
 * Packs distractors tightly to the left and right of a target, which stays visible from +Z. Each
 * takes the target's pose and scale, and slides out until its convex hull touches no other, and it
 * covers at most 75% of the target's width. The result lists only the distractors, in their order.
 */
export async function placeDistractors(
  target: DistractorTarget,
  distractors: readonly Distractor[],
  random: Random,
): Promise<ObjectPlacement[]> {
  if (distractors.length === 0) return [];
  const { position, rotation, scale } = target;
  const targetSpan = spanAlongX(target);
  const space = await HullSpace.create();
  try {
    // Rapier has single precision, so hulls are placed relative to the target's centre.
    const placed = [space.add(target.asset, rotation, scale)];
    return distractors.map(({ name, asset }): ObjectPlacement => {
      const side = random.chance(0.5) ? 1 : -1;
      const direction = normalize([side, 0, Math.sin(random.uniform(-WIDEST_ANGLE, WIDEST_ANGLE))]);
      const hiding = hidingTravel(spanAlongX({ ...target, asset }), targetSpan, direction);
      const hull = space.add(asset, rotation, scale);
      const travel = slideClear(hull, direction, placed, hiding);
      if (travel === undefined) {
        throw new InputError(
          `There is no room for the distractor "${name}" within ${FARTHEST} m of the target. Use fewer distractors, or smaller objects.`,
        );
      }
      hull.moveTo(along(ORIGIN, direction, travel));
      placed.push(hull);
      return { name, position: along(position, direction, travel), rotation, scale };
    });
  } finally {
    space.free();
  }
}

/** Metres to the first step at which the hull is clear. It is moved about on the way. */
function slideClear(
  hull: Hull,
  direction: Vec3,
  placed: readonly Hull[],
  hiding: Span | undefined,
): number | undefined {
  const hides: Obstacle = (step) =>
    hiding !== undefined && step * STEP > hiding[0] && step * STEP < hiding[1];
  const touches =
    (other: Hull): Obstacle =>
    (step) => {
      hull.moveTo(along(ORIGIN, direction, step * STEP));
      return hull.touches(other);
    };
  const ahead = new Set([hides, ...placed.map(touches)]);
  for (let step = 0; step <= LAST_STEP;) {
    const obstacle = [...ahead].find((blocks) => blocks(step));
    if (!obstacle) return step * STEP;
    step = firstStepPast(obstacle, step);
    ahead.delete(obstacle);
  }
  return undefined;
}

/** By bisection, from a step that is blocked. It is beyond the last step if all are. */
function firstStepPast(blocks: Obstacle, from: number): number {
  let [blocked, clear] = [from, LAST_STEP + 1];
  while (clear - blocked > 1) {
    const middle = (blocked + clear) >> 1;
    if (blocks(middle)) blocked = middle;
    else clear = middle;
  }
  return clear;
}

/** The distances along `direction` between which too much of the target is covered, if any. */
function hidingTravel([left, right]: Span, target: Span, direction: Vec3): Span | undefined {
  const allowed = MAX_COVER * (target[1] - target[0]);
  if (right - left <= allowed) return undefined;
  const ends = [target[0] + allowed - right, target[1] - allowed - left].map(
    (shift) => shift / direction[0],
  );
  return [Math.min(...ends), Math.max(...ends)];
}

/** Along the world's X, from the object's centre. */
function spanAlongX({ asset, rotation, scale }: DistractorTarget): Span {
  const { vertices } = asset.surface;
  const [x, y, z] = rotate(conjugate(rotation), X_AXIS).map((part, axis) => part * scale[axis]);
  let [left, right] = [Infinity, -Infinity];
  for (let at = 0; at < vertices.length; at += 3) {
    const reach = x * vertices[at] + y * vertices[at + 1] + z * vertices[at + 2];
    left = Math.min(left, reach);
    right = Math.max(right, reach);
  }
  return [left, right];
}
