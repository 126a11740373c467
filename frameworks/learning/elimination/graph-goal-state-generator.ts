import { distance, type Vec3 } from '../../geometry/vector.js';
import type { SurfaceTarget } from '../surface-goal.js';
import { inBody, onModel, sample, type Contender } from './candidate.js';

/** How many contenders offer places, and how many each. */
const SOURCES = 3;
const PLACES = 48;

/**
 * Sends the sensor to a node of one contender where the most others expect something else, so that
 * whatever is found there eliminates some. It never asks twice for one place.
 */
export class GraphGoalStateGenerator {
  private readonly tolerance: number;
  private readonly visited: Vec3[] = [];

  /** @param tolerance metres within which two places are the same */
  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  /** @param contenders best first. If they agree everywhere, there is no target. */
  nextTarget(contenders: readonly Contender[]): SurfaceTarget | undefined {
    const { tolerance, visited } = this;
    let target: SurfaceTarget | undefined;
    let most = 0;
    for (const source of contenders.slice(0, SOURCES)) {
      const others = contenders.filter((other) => other !== source);
      for (const node of sample(source.graph.nodes, PLACES)) {
        const place = inBody(source.candidate, node);
        if (visited.some((seen) => distance(seen, place.location) < tolerance)) continue;
        const dissent = others.filter(
          ({ graph, candidate }) => !graph.holds(onModel(candidate, place)),
        ).length;
        if (dissent <= most) continue;
        most = dissent;
        target = { location: place.location, normal: place.normal, tolerance };
      }
    }
    if (target) visited.push(target.location);
    return target;
  }
}
