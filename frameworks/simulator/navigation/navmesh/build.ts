import type {
  RecastBuildContext,
  RecastCompactHeightfield,
  RecastHeightfield,
} from 'recast-navigation';
import { boundsOf, subtract, type Bounds } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import { FARTHEST_COORDINATE } from './byte-reader.js';
import type { NavMeshData } from './navmesh-file.js';
import type { Recast } from './recast.js';
import type { NavMeshSettings } from './settings.js';
import { readTile } from './tile.js';

const MAX_CELLS = 25e6;
/** Recast keeps a cell's column in 16 bits and its height in 13. */
const MAX_COLUMNS = 0xffff;
const MAX_LEVELS = 8191;

/** What this builder can do, within what a settings file may say. */
const LIMITS: Partial<Record<keyof NavMeshSettings, readonly [least: number, most: number]>> = {
  cellSize: [0.001, 1000],
  cellHeight: [0.001, 1000],
  agentHeight: [0.001, 1000],
  agentMaxClimb: [0, 1000],
  agentMaxSlope: [0, 90],
  regionMinSize: [0, 10_000],
  regionMergeSize: [0, 10_000],
  vertsPerPoly: [3, 6],
};
/** Recast's distances to a wall are bytes that count half cells. */
const WIDEST_RADIUS_IN_CELLS = 127;

export class NoFloorError extends InputError {}

/** @param corners three world-frame corners for each triangle, anticlockwise from its upper side */
export function bakeNavMesh(
  recast: Recast,
  corners: Float32Array,
  settings: NavMeshSettings,
): NavMeshData {
  checkSettings(settings);
  const bounds = boundsOf(corners);
  checkSize(bounds, settings);
  const bake = new Bake(recast, settings);
  try {
    const tile = readTile(bake.run(corners, bounds));
    const [tileWidth, , tileHeight] = subtract(tile.bounds.max, tile.bounds.min);
    const maxPolys = tile.polygons.length;
    return {
      formatVersion: 2,
      grid: { origin: tile.bounds.min, tileWidth, tileHeight, maxTiles: 1, maxPolys },
      settings,
      // Detour's reference to a first tile: a 1 above the bits that number its polygons.
      tiles: [{ ...tile, reference: 1 << Math.ceil(Math.log2(maxPolys)) }],
    };
  } finally {
    bake.free();
  }
}

function checkSettings(settings: NavMeshSettings): void {
  const agentRadius = [0, WIDEST_RADIUS_IN_CELLS * settings.cellSize];
  for (const [name, [least, most]] of Object.entries({ ...LIMITS, agentRadius })) {
    const value = Number(settings[name as keyof NavMeshSettings]);
    if (value >= least && value <= most) continue;
    throw new InputError(
      `The navmesh setting ${name} is ${value}. Give a number from ${least} to ${most}.`,
    );
  }
}

function checkSize({ min, max }: Bounds, { cellSize, cellHeight }: NavMeshSettings): void {
  if (![...min, ...max].every((value) => Math.abs(value) <= FARTHEST_COORDINATE)) {
    throw new InputError(
      'The scene is empty, or reaches over 100 km from its origin. Check the file and its units.',
    );
  }
  const size = subtract(max, min);
  const [columns, levels, rows] = [size[0] / cellSize, size[1] / cellHeight, size[2] / cellSize];
  if (columns * rows > MAX_CELLS || Math.max(columns, rows) > MAX_COLUMNS || levels > MAX_LEVELS) {
    throw new InputError(
      `The scene measures ${size.map((side) => side.toFixed(1)).join(' × ')} m, too much for cells of ${cellSize} by ${cellHeight} m. Check its units, or raise cellSize and cellHeight.`,
    );
  }
}

/** Recast's stages for one tile. Its own generator cannot switch the three filters off. */
class Bake {
  private readonly recast: Recast;
  private readonly settings: NavMeshSettings;
  private readonly context: RecastBuildContext;
  /** The agent's measures, in cells. */
  private readonly cells: { height: number; climb: number; radius: number };
  private readonly releases: (() => void)[] = [];

  constructor(recast: Recast, settings: NavMeshSettings) {
    this.recast = recast;
    this.settings = settings;
    this.context = this.own(new recast.RecastBuildContext(false), ({ raw }) =>
      recast.Raw.destroy(raw),
    );
    // The margins keep 0.3 / 0.05 at 6, whichever way it rounds.
    this.cells = {
      height: Math.ceil(settings.agentHeight / settings.cellHeight - 1e-5),
      climb: Math.floor(settings.agentMaxClimb / settings.cellHeight + 1e-5),
      radius: Math.ceil(settings.agentRadius / settings.cellSize - 1e-5),
    };
  }

  run(corners: Float32Array, bounds: Bounds): Uint8Array {
    return this.trace(this.partition(this.voxelize(corners, bounds)));
  }

  free(): void {
    for (const release of this.releases) release();
  }

  private voxelize(corners: Float32Array, { min, max }: Bounds): RecastHeightfield {
    const { recast, context, settings, cells } = this;
    const { cellSize, cellHeight, agentMaxSlope } = settings;
    const [points, count] = [corners.length / 3, corners.length / 9];
    const vertices = this.own(new recast.FloatArray(), destroy);
    const indices = this.own(new recast.IntArray(), destroy);
    const areas = this.own(new recast.UnsignedCharArray(), destroy);
    vertices.copy(corners);
    indices.copy(new Int32Array(points).map((_, index) => index));
    areas.copy(new Uint8Array(count));
    const { width, height } = recast.calcGridSize([...min], [...max], cellSize);
    if (width * height === 0) throw this.noFloor();
    const field = this.own(recast.allocHeightfield(), recast.freeHeightfield);
    must(
      recast.createHeightfield(
        context,
        field,
        width,
        height,
        [...min],
        [...max],
        cellSize,
        cellHeight,
      ),
    );
    recast.markWalkableTriangles(context, agentMaxSlope, vertices, points, indices, count, areas);
    must(
      recast.rasterizeTriangles(
        context,
        vertices,
        points,
        indices,
        areas,
        count,
        field,
        cells.climb,
      ),
    );
    if (settings.filterLowHangingObstacles)
      recast.filterLowHangingWalkableObstacles(context, cells.climb, field);
    if (settings.filterLedgeSpans)
      recast.filterLedgeSpans(context, cells.height, cells.climb, field);
    if (settings.filterWalkableLowHeightSpans)
      recast.filterWalkableLowHeightSpans(context, cells.height, field);
    return field;
  }

  private partition(field: RecastHeightfield): RecastCompactHeightfield {
    const { recast, context, settings, cells } = this;
    const ground = this.own(recast.allocCompactHeightfield(), recast.freeCompactHeightfield);
    must(recast.buildCompactHeightfield(context, cells.height, cells.climb, field, ground));
    must(recast.erodeWalkableArea(context, cells.radius, ground));
    must(recast.buildDistanceField(context, ground));
    must(
      recast.buildRegions(
        context,
        ground,
        0,
        settings.regionMinSize ** 2,
        settings.regionMergeSize ** 2,
      ),
    );
    return ground;
  }

  private trace(ground: RecastCompactHeightfield): Uint8Array {
    const { recast, context, settings } = this;
    const { cellSize, cellHeight, detailSampleDist, edgeMaxError, edgeMaxLen } = settings;
    const contours = this.own(recast.allocContourSet(), recast.freeContourSet);
    const polygons = this.own(recast.allocPolyMesh(), recast.freePolyMesh);
    const detail = this.own(recast.allocPolyMeshDetail(), recast.freePolyMeshDetail);
    must(
      recast.buildContours(context, ground, edgeMaxError, edgeMaxLen / cellSize + 1e-5, contours),
    );
    must(recast.buildPolyMesh(context, contours, settings.vertsPerPoly, polygons));
    if (polygons.npolys() === 0) throw this.noFloor();
    const spacing = detailSampleDist < 0.9 ? 0 : cellSize * detailSampleDist;
    const error = cellHeight * settings.detailSampleMaxError;
    must(recast.buildPolyMeshDetail(context, polygons, ground, spacing, error, detail));
    for (let polygon = 0; polygon < polygons.npolys(); polygon++) {
      polygons.setAreas(polygon, 0);
      polygons.setFlags(polygon, 1);
    }
    const params = new recast.NavMeshCreateParams();
    params.setPolyMeshCreateParams(polygons);
    params.setPolyMeshDetailCreateParams(detail);
    params.setWalkableHeight(settings.agentHeight);
    params.setWalkableRadius(settings.agentRadius);
    params.setWalkableClimb(settings.agentMaxClimb);
    params.setCellSize(cellSize);
    params.setCellHeight(cellHeight);
    params.setBuildBvTree(true);
    const { success, navMeshData } = recast.createNavMeshData(params);
    must(success);
    return this.own(navMeshData, destroy).toTypedArray();
  }

  private own<T>(resource: T, release: (resource: T) => void): T {
    this.releases.push(() => release(resource));
    return resource;
  }

  private noFloor(): NoFloorError {
    const { agentHeight, agentRadius, regionMinSize, cellSize } = this.settings;
    const area = Number(((regionMinSize * cellSize) ** 2).toPrecision(3));
    return new NoFloorError(
      `The scene has no floor: no upward face gives ${area} m² of room to an agent ${agentHeight} m tall and ${agentRadius} m in radius. Check its up axis and units, or lower agentRadius or regionMinSize.`,
    );
  }
}

const destroy = (array: { destroy(): void }): void => array.destroy();

function must(succeeded: boolean): void {
  if (succeeded) return;
  throw new InputError(
    'The scene is too intricate for one navmesh. Raise cellSize or edgeMaxError.',
  );
}
