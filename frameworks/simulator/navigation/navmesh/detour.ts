import type { NavMesh, NavMeshQuery, Vector3 } from 'recast-navigation';
import { best } from '../../../geometry/scalar.js';
import { boundsOf, distance, type Bounds, type Vec3 } from '../../../geometry/vector.js';
import { requireSound } from './byte-reader.js';
import type { NavMeshData } from './navmesh-file.js';
import type { Recast } from './recast.js';

/** Metres. A point snaps to the polygons that overlap a box with these half-extents. */
const REACH: Vec3 = [2, 4, 2];

/** A point on the navmesh. Polygons are numbered through all tiles. */
export interface Spot {
  readonly point: Vec3;
  readonly polygon: number;
}

/** WebAssembly's memory is not collected, so each navmesh is freed when its owner is. */
const cleanup = new FinalizationRegistry<() => void>((free) => free());

/** Detour's local queries. */
export class Detour {
  /** Of all tiles. */
  readonly bounds: Bounds;
  private readonly mesh: NavMesh;
  private readonly query: NavMeshQuery;
  private readonly references: number[] = [];
  private readonly polygons: Map<number, number> = new Map();

  constructor(recast: Recast, { grid, tiles }: NavMeshData) {
    this.bounds = boundsOf(tiles.flatMap(({ bounds }) => [...bounds.min, ...bounds.max]));
    this.mesh = new recast.NavMesh();
    this.query = new recast.NavMeshQuery(new recast.Raw.Module.NavMeshQuery());
    cleanup.register(this, freeing(this.mesh, this.query));
    const maxPolys = tiles.reduce((most, tile) => Math.max(most, tile.polygons.length), 1);
    const params = { ...grid, orig: toXyz(grid.origin), maxTiles: tiles.length, maxPolys };
    requireSound(this.mesh.initTiled(recast.NavMeshParams.create(params)), 'its number of tiles');
    for (const { bytes, polygons } of tiles) {
      const data = new recast.UnsignedCharArray();
      data.copy(bytes);
      const { status, tileRef } = this.mesh.addTile(data, recast.Detour.DT_TILE_FREE_DATA, 0);
      requireSound(recast.statusSucceed(status), "a tile's place");
      for (let index = 0; index < polygons.length; index++) {
        this.polygons.set(tileRef + index, this.references.length);
        this.references.push(tileRef + index);
      }
    }
    this.query.raw.init(this.mesh.raw, 2048);
  }

  disable(polygon: number): void {
    this.mesh.setPolyFlags(this.references[polygon], 0);
  }

  /** The polygons of other tiles that lie across an edge. */
  across(polygon: number, edge: number): number[] {
    const { tile, poly } = this.mesh.getTileAndPolyByRef(this.references[polygon]);
    const found: number[] = [];
    for (let at = poly.firstLink() | 0; at !== -1; at = tile.links(at).next() | 0) {
      if (tile.links(at).edge() === edge) found.push(this.indexOf(tile.links(at).ref()));
    }
    return found;
  }

  nearest(point: Vec3): Spot | undefined {
    if (!this.isWithinReach(point)) return undefined;
    const found = this.query.findNearestPoly(toXyz(point), { halfExtents: toXyz(REACH) });
    if (found.nearestRef === 0) return undefined;
    return { point: fromXyz(found.nearestPoint), polygon: this.indexOf(found.nearestRef) };
  }

  nearestAmong(point: Vec3, allowed: (polygon: number) => boolean): Spot | undefined {
    if (!this.isWithinReach(point)) return undefined;
    const maxPolys = this.references.length;
    const { polyRefs } = this.query.queryPolygons(toXyz(point), toXyz(REACH), { maxPolys });
    const polygons = polyRefs.map((reference) => this.indexOf(reference)).filter(allowed);
    const spots = polygons.map((polygon) => this.onto(polygon, point));
    return best(spots, (spot) => -distance(spot.point, point));
  }

  /** The polygon's nearest point, at the height of the ground there. */
  onto(polygon: number, point: Vec3): Spot {
    const found = this.query.closestPointOnPoly(this.references[polygon], toXyz(point));
    return { point: fromXyz(found.closestPoint), polygon };
  }

  /** Moves towards a point close by, and along any wall that is in the way. */
  slide({ point, polygon }: Spot, toward: Vec3): Spot {
    const moved = this.query.moveAlongSurface(
      this.references[polygon],
      toXyz(point),
      toXyz(toward),
    );
    const last = moved.visited.at(-1);
    if (last === undefined) return { point, polygon };
    return this.onto(this.indexOf(last), fromXyz(moved.resultPosition));
  }

  private indexOf(reference: number): number {
    return this.polygons.get(reference) as number;
  }

  /** Also keeps from Detour what is not finite, or so far off that its tile's number overflows. */
  private isWithinReach(point: Vec3): boolean {
    const { min, max } = this.bounds;
    // The ground may stand a cell above the scene's highest point.
    return REACH.every(
      (reach, axis) => point[axis] >= min[axis] - 2 * reach && point[axis] <= max[axis] + 2 * reach,
    );
  }
}

/** Made here, so that the closure cannot keep the owner alive. */
const freeing = (mesh: NavMesh, query: NavMeshQuery) => (): void => {
  query.destroy();
  mesh.destroy();
};

const toXyz = ([x, y, z]: Vec3): Vector3 => ({ x, y, z });
const fromXyz = ({ x, y, z }: Vector3): Vec3 => [x, y, z];
