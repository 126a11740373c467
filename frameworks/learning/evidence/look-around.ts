import type { Random } from '../../geometry/random.js';
import { toRadians } from '../../geometry/scalar.js';
import { along, distance, tangent, turnTowards } from '../../geometry/vector.js';
import type { SurfaceTarget } from '../surface-goal.js';
import { range } from '../../geometry/scalar.js';
import type { Focus } from '../../registration/pose-search.js';
import type { Readings } from '../../registration/readings.js';

/** From the normal. */
const SLANT = toRadians(55);

/**
 * The first reading, and those that a chain of short steps joins to it.
 * @param stride metres from one reading to the next
 */
function joinedToFirst(readings: Readings, stride: number): number[] {
  const joined = [0];
  for (let reading = 1; reading < readings.count; reading++) {
    const touches = (other: number): boolean =>
      distance(readings.location(reading), readings.location(other)) < 1.8 * stride;
    if (joined.some(touches)) joined.push(reading);
  }
  return joined;
}

/** In clutter, every pose explains the first reading, and every other search keeps near it. */
export function focusOnFirst(readings: Readings, stride: number): () => Focus {
  let searches = 0;
  return () => {
    const near = searches++ % 2 === 0 ? joinedToFirst(readings, stride) : [];
    return { trusted: near.length > 2 ? near : range(readings.count), anchor: 0 };
  };
}

/**
 * When no hypothesis is worth following: a place beside the readings that join up with the first.
 * It looks slantwise at a point beneath them, so past an edge it finds the object's side, and not
 * whatever lies behind.
 */
export function lookAround(readings: Readings, stride: number, random: Random): SurfaceTarget {
  const joined = joinedToFirst(readings, stride);
  for (let attempt = 0; ; attempt++) {
    const from = attempt < 3 ? joined[joined.length - 1] : random.pick(joined);
    const normal = readings.normal(from);
    const heading = tangent(normal, random.direction());
    const location = along(readings.location(from), heading, stride);
    const fresh = joined.every(
      (reading) => distance(readings.location(reading), location) > 0.9 * stride,
    );
    if (fresh || attempt > 10)
      return { location, normal: turnTowards(normal, heading, SLANT), tolerance: stride };
  }
}
