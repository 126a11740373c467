import type { Random } from '../../geometry/random.js';
import { along, distance, tangent } from '../../geometry/vector.js';
import type { SurfaceTarget } from '../surface-goal.js';
import type { Readings } from './readings.js';

/**
 * Before there is any hypothesis: a place beside the readings that join up with the first, and away
 * from the others. It keeps the sensor on one object when there are several.
 * @param stride metres from one reading to the next
 */
export function lookAround(readings: Readings, stride: number, random: Random): SurfaceTarget {
  const joined = [0];
  for (let reading = 1; reading < readings.count; reading++) {
    const touches = (other: number): boolean =>
      distance(readings.location(reading), readings.location(other)) < 1.8 * stride;
    if (joined.some(touches)) joined.push(reading);
  }
  for (let attempt = 0; ; attempt++) {
    const from = attempt < 3 ? joined[joined.length - 1] : random.pick(joined);
    const normal = readings.normal(from);
    const location = along(readings.location(from), tangent(normal, random.direction()), stride);
    const fresh = joined.every(
      (reading) => distance(readings.location(reading), location) > 0.9 * stride,
    );
    if (fresh || attempt > 10) return { location, normal, tolerance: stride };
  }
}
