import type { Random } from '../../geometry/random.js';
import { add, ORIGIN, scale, type Bounds, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { CornerGraph } from './geodesics/corner-graph.js';
import { DistanceField } from './geodesics/distance-field.js';
import type { ShortestPath } from './geodesics/shortest-path.js';
import { distanceToWall, walkStraight } from './geodesics/sight-lines.js';
import { between, planDistance } from './ground-plan.js';
import { areaSampler, piecesNear } from './navmesh/area-sampler.js';
import { bakeNavMesh } from './navmesh/build.js';
import { Detour, type Spot } from './navmesh/detour.js';
import { readNavMesh, writeNavMesh, type NavMeshData } from './navmesh/navmesh-file.js';
import {
  findIslands,
  linkPolygons,
  TOUCHING,
  type Island,
  type Polygon,
} from './navmesh/polygons.js';
import { loadRecast, type Recast } from './navmesh/recast.js';
import { navMeshSettings, type NavMeshSettings } from './navmesh/settings.js';
import type { Triangle } from './navmesh/tile.js';

/** As an island's number: all of them. As an answer: none. */
export const ANY_ISLAND = -1;

/** Metres, from above, between a navigable point and the navmesh. */
const NAVIGABLE_GAP = 0.01;

/** Shortest paths to some goals from anywhere. It is quicker than `findPath` when asked often. */
export interface Geodesics {
  /** Infinity where no goal can be reached. */
  distanceFrom(start: Vec3): number;
  pathFrom(start: Vec3): ShortestPath | undefined;
}

/**
 * Where an upright agent can stand, and how it gets from one place to another. Every query first
 * snaps its points to the navmesh, which must be within 2 m sideways and 4 m up or down.
 */
export class PathFinder {
  readonly settings: NavMeshSettings;
  /** Of the file that it came from. */
  readonly formatVersion: number;
  /** Of the scene that it was built from. */
  readonly bounds: Bounds;
  readonly islands: readonly Island[];
  /** Square metres. */
  readonly navigableArea: number;
  private readonly data: NavMeshData;
  private readonly detour: Detour;
  private readonly polygons: readonly Polygon[];
  private readonly islandOf: Int32Array;
  private readonly samplers: Map<number, (random: Random) => Vec3> = new Map();
  private graph: CornerGraph | undefined;

  private constructor(recast: Recast, data: NavMeshData) {
    this.data = data;
    this.settings = data.settings;
    this.formatVersion = data.formatVersion;
    this.detour = new Detour(recast, data);
    this.bounds = this.detour.bounds;
    this.polygons = linkPolygons(data.tiles, (polygon, edge) => this.detour.across(polygon, edge));
    this.polygons.forEach(({ area }, polygon) => {
      if (area === 0) this.detour.disable(polygon);
    });
    this.islands = findIslands(this.polygons);
    if (this.islands.length === 0) {
      throw new InputError('The navmesh has nothing to walk on. Build it again from its scene.');
    }
    this.navigableArea = this.islands.reduce((sum, { area }) => sum + area, 0);
    this.islandOf = new Int32Array(this.polygons.length);
    this.islands.forEach(({ polygons }, island) => {
      for (const polygon of polygons) this.islandOf[polygon] = island;
    });
  }

  /** From the bytes of a `.navmesh` file, of version 1 or 2. */
  static async load(bytes: Uint8Array): Promise<PathFinder> {
    const data = readNavMesh(bytes);
    return new PathFinder(await loadRecast(), data);
  }

  /** @param corners three world-frame corners for each triangle, anticlockwise from its open side */
  static async build(
    corners: Float32Array,
    settings: Partial<NavMeshSettings> = {},
  ): Promise<PathFinder> {
    const recast = await loadRecast();
    return new PathFinder(recast, bakeNavMesh(recast, corners, navMeshSettings(settings)));
  }

  /** The bytes of a `.navmesh` file, of version 2. */
  save(): Uint8Array {
    return writeNavMesh(this.data);
  }

  /** The nearest navigable point. */
  snapPoint(point: Vec3, island: number = ANY_ISLAND): Vec3 | undefined {
    if (island === ANY_ISLAND) return this.detour.nearest(point)?.point;
    this.checkIsland(island);
    return this.detour.nearestAmong(point, (polygon) => this.islandOf[polygon] === island)?.point;
  }

  /** The island that a point snaps to, or −1. */
  getIsland(point: Vec3): number {
    const spot = this.detour.nearest(point);
    return spot ? this.islandOf[spot.polygon] : ANY_ISLAND;
  }

  isNavigable(point: Vec3, maxYDelta: number = 0.5, island: number = ANY_ISLAND): boolean {
    const snapped = this.snapPoint(point, island);
    if (!snapped) return false;
    return (
      planDistance(snapped, point) <= NAVIGABLE_GAP && Math.abs(snapped[1] - point[1]) <= maxYDelta
    );
  }

  /** The shortest path to a goal, or to the nearest of several. Undefined if none can be reached. */
  findPath(start: Vec3, goals: Vec3 | readonly Vec3[]): ShortestPath | undefined {
    return this.geodesicsTo(goals).pathFrom(start);
  }

  geodesicsTo(goals: Vec3 | readonly Vec3[]): Geodesics {
    const listed = (typeof goals[0] === 'number' ? [goals] : goals) as readonly Vec3[];
    const spots = listed.map((goal) => this.detour.nearest(goal));
    const field = new DistanceField((this.graph ??= new CornerGraph(this.polygons)), spots);
    const islands = new Set(spots.map((spot) => spot && this.islandOf[spot.polygon]));
    const connected = (start: Vec3): Spot | undefined => {
      const spot = this.detour.nearest(start);
      return spot && islands.has(this.islandOf[spot.polygon]) ? spot : undefined;
    };
    return {
      distanceFrom(start): number {
        const spot = connected(start);
        return spot ? field.distanceFrom(spot) : Infinity;
      },
      pathFrom(start): ShortestPath | undefined {
        const spot = connected(start);
        return spot && field.pathFrom(spot);
      },
    };
  }

  /**
   * Where a move ends, at the ground's height. It slides along walls, or else stops at the first.
   * The answer is `start` itself unless both ends snap to one island.
   */
  tryStep(start: Vec3, end: Vec3, { sliding = true }: { sliding?: boolean } = {}): Vec3 {
    const { detour } = this;
    const from = detour.nearest(start);
    const island = from && this.islandOf[from.polygon];
    if (!from || this.getIsland(end) !== island) return start;
    const { polygon, share } = walkStraight(this.polygons, from, end);
    let reached = detour.onto(polygon, between(from.point, end, share));
    if (share === 1) return reached.point;
    if (sliding) {
      // Detour's search is small, and may give up on a long move before it gets to the wall.
      const slid = detour.slide(from, end);
      const gaveUp = planDistance(slid.point, end) > planDistance(reached.point, end) + TOUCHING;
      reached = gaveUp ? detour.slide(reached, end) : slid;
    }
    return this.getIsland(reached.point) === island ? reached.point : this.nudgedInwards(reached);
  }

  /** Evenly by area. */
  randomNavigablePoint(random: Random, island: number = ANY_ISLAND): Vec3 {
    const sampler = this.samplers.get(island) ?? areaSampler(this.triangles(island));
    this.samplers.set(island, sampler);
    return sampler(random);
  }

  /** Evenly by area within a radius, as seen from above. Undefined if no try lands there. */
  randomNavigablePointNear(
    random: Random,
    center: Vec3,
    radius: number,
    { island = ANY_ISLAND, maxTries = 100 }: { island?: number; maxTries?: number } = {},
  ): Vec3 | undefined {
    const near = this.triangles(island).flatMap((triangle) => piecesNear(triangle, center, radius));
    if (near.length === 0) return undefined;
    const sampler = areaSampler(near);
    for (let tries = 0; tries < maxTries; tries++) {
      const point = sampler(random);
      if (planDistance(point, center) <= radius) return point;
    }
    return undefined;
  }

  /** To the navmesh's boundary, and at most the search radius. Infinity for a point off the mesh. */
  distanceToClosestObstacle(point: Vec3, maxSearchRadius: number = 2): number {
    const spot = this.detour.nearest(point);
    return spot ? distanceToWall(this.polygons, spot, maxSearchRadius) : Infinity;
  }

  /** The surface itself. */
  triangles(island: number = ANY_ISLAND): Triangle[] {
    if (island === ANY_ISLAND) return this.polygons.flatMap(({ triangles }) => triangles);
    this.checkIsland(island);
    return this.islands[island].polygons.flatMap((polygon) => this.polygons[polygon].triangles);
  }

  private checkIsland(island: number): void {
    if (Number.isInteger(island) && island >= 0 && island < this.islands.length) return;
    throw new InputError(
      `There is no island ${island}. Give one from 0 to ${this.islands.length - 1}, or -1 for all.`,
    );
  }

  /** Off a boundary that another island touches. */
  private nudgedInwards({ point, polygon }: Spot): Vec3 {
    const { edges } = this.polygons[polygon];
    const middle = scale(edges.map(({ from }) => from).reduce(add, ORIGIN), 1 / edges.length);
    return between(point, middle, TOUCHING / planDistance(point, middle));
  }
}
