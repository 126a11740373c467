import type { OrientedPoint } from '../cmp/point-pair.js';
import { PointHash } from '../geometry/point-hash.js';
import type { Random } from '../geometry/random.js';
import {
  along,
  cross,
  distance,
  dot,
  negate,
  tangent,
  turnTowards,
  type Vec3,
} from '../geometry/vector.js';
import type { SurfaceTarget } from './surface-goal.js';

export interface CoverageOptions {
  /** Metres between observations in the first pass over the surface. */
  readonly coarsestSpacing: number;
  /** Exploring ends after the pass at this spacing. */
  readonly finestSpacing: number;
}

/** A place to sense, and where to try if no surface is there. */
interface Probe extends OrientedPoint {
  readonly otherwise?: Probe;
}

/** A known point whose surroundings are still to be visited. */
interface Sprout {
  readonly point: OrientedPoint;
  readonly firstHeading: number;
  headingsTried: number;
}

const HEADINGS = 7;
const REFINEMENT = 0.75;
/** A point covers what lies within this share of the spacing and faces within 50° of its way. */
const COVER = 0.85;
const SAME_WAY = 0.64;

/**
 * Sends the sensor to what has not been sensed: outwards from known points in random order, round
 * the edges, and then over everything again more finely. Stopped at any time, it has left an even
 * sample. All in the model's frame, so it carries on when the object is turned.
 */
export class CoverageExplorer {
  private readonly finestSpacing: number;
  private readonly random: Random;
  private readonly points: OrientedPoint[];
  private spacing: number;
  private frontier: Sprout[] = [];
  /** What was sensed, or probed in this pass; `visitedNormals` is in the same order. */
  private visited: PointHash;
  private visitedNormals: Vec3[] = [];
  private probing: Probe | undefined;
  private fallback: Probe | undefined;
  private done: boolean = false;

  constructor(options: CoverageOptions, known: readonly OrientedPoint[], random: Random) {
    this.finestSpacing = options.finestSpacing;
    this.spacing = options.coarsestSpacing;
    this.random = random;
    this.points = [...known];
    this.visited = this.startPass();
  }

  get finished(): boolean {
    return this.done;
  }

  /** Takes what the sensor found, if anything, and whether it was sent to the last target. */
  observe(found: OrientedPoint | undefined, sent: boolean): void {
    const probe = sent ? this.probing : undefined;
    this.probing = undefined;
    if (found) {
      this.points.push(found);
      this.sprout(found, this.visited);
    }
    if (!probe) return;
    const gap = found ? distance(found.location, probe.location) : Infinity;
    if (gap > 0.2 * this.spacing || (found && dot(found.normal, probe.normal) < 0.9)) {
      this.visit(probe, this.visited);
    }
    if (gap > this.spacing) this.fallback = probe.otherwise;
  }

  nextTarget(): SurfaceTarget | undefined {
    while (!this.done && this.points.length > 0) {
      const probe = this.fallback ?? this.nextProbe();
      this.fallback = undefined;
      if (!probe) this.refine();
      else if (!this.isCovered(probe)) {
        this.probing = probe;
        return { location: probe.location, normal: probe.normal, tolerance: this.spacing };
      }
    }
    return undefined;
  }

  private nextProbe(): Probe | undefined {
    if (this.frontier.length === 0) return undefined;
    const at = this.random.index(this.frontier.length);
    const sprout = this.frontier[at];
    const angle = sprout.firstHeading + (2 * Math.PI * sprout.headingsTried++) / HEADINGS;
    if (sprout.headingsTried === HEADINGS) {
      this.frontier[at] = this.frontier[this.frontier.length - 1];
      this.frontier.pop();
    }
    const { location, normal } = sprout.point;
    const first = tangent(normal);
    const heading = turnTowards(first, cross(normal, first), angle);
    // Past an edge the surface turns down, or, on a thin part, comes back underneath.
    const depth = this.spacing * this.random.uniform(0.1, 0.6);
    const underside = { location: along(location, normal, -depth), normal: negate(normal) };
    const rim = along(underside.location, heading, this.spacing / 2);
    return {
      location: along(location, heading, this.spacing),
      normal,
      otherwise: { location: rim, normal: heading, otherwise: underside },
    };
  }

  private isCovered({ location, normal }: OrientedPoint): boolean {
    return this.visited
      .near(location)
      .some((id) => dot(this.visitedNormals[id], normal) > SAME_WAY);
  }

  private refine(): void {
    this.done = this.spacing <= this.finestSpacing;
    if (this.done) return;
    this.spacing = Math.max(this.finestSpacing, REFINEMENT * this.spacing);
    this.visited = this.startPass();
  }

  private startPass(): PointHash {
    const visited = new PointHash(COVER * this.spacing);
    this.visitedNormals = [];
    for (const point of this.points) this.sprout(point, visited);
    return visited;
  }

  private sprout(point: OrientedPoint, visited: PointHash): void {
    this.visit(point, visited);
    this.frontier.push({
      point,
      firstHeading: this.random.uniform(0, 2 * Math.PI),
      headingsTried: 0,
    });
  }

  private visit({ location, normal }: OrientedPoint, visited: PointHash): void {
    visited.add(location);
    this.visitedNormals.push(normal);
  }
}
