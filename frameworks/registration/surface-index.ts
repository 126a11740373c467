import { centroid } from '../geometry/rigid-fit.js';
import { distance, vectorAt, type Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';
import { buildCellGrid, MAX_INDEXED_NODES, type CellGrid } from './cell-grid.js';
import { denoised } from './denoise.js';
import { evenSample } from './even-sample.js';
import { typicalSpacing } from './neighborhoods.js';
import { buildPairTable, type PairTable } from './pair-table.js';
import { buildSurfels, surfelStride, type SensingErrors, type SurfaceNodes } from './surfels.js';

/** One model, laid out for matching. Plain data that threads can share. */
export interface SurfaceIndex {
  readonly name: string;
  readonly grid: CellGrid;
  readonly surfels: Float32Array;
  /** Numbers per surfel. */
  readonly stride: number;
  /** Metres between neighbouring nodes. */
  readonly spacing: number;
  /** The standard deviation of a reading's location that the surfels allow for, in metres. */
  readonly locationError: number;
  /** Offsets into `surfels` of a thin, even sample, in no spatial order. */
  readonly seeds: Int32Array;
  readonly seedSpacing: number;
  readonly center: Vec3;
  /** Metres from the centre to the farthest seed. */
  readonly radius: number;
  readonly pairs: PairTable;
}

const SEEDS_WANTED = 300;
const SAME_WAY = Math.cos(Math.PI / 5);

export function buildSurfaceIndex(
  name: string,
  learned: SurfaceNodes,
  sensing: SensingErrors,
): SurfaceIndex {
  if (learned.count > MAX_INDEXED_NODES) {
    throw new InputError(
      `The model of "${name}" has ${learned.count} nodes, and at most ${MAX_INDEXED_NODES} can be matched. Raise "learning.graph.distance", and learn it again.`,
    );
  }
  const spacing = Math.max(typicalSpacing(learned.locations), sensing.location / 4);
  const { nodes, error } = denoised(learned, Math.max(2 * spacing, 3 * sensing.location));
  // A model cannot place its surface much more finely than its nodes lie.
  const locationError = Math.max(Math.hypot(sensing.location, error), spacing / 5);
  const errors = { ...sensing, location: locationError };
  const cellSize = Math.max(spacing, 1.25 * locationError);
  const stride = surfelStride(errors);
  const seedSpacing = Math.max(
    2 * locationError,
    0.8 * spacing * Math.sqrt(nodes.count / SEEDS_WANTED),
  );
  const seeds = evenSample(nodes, seedSpacing, SAME_WAY);
  const places = seeds.map((node) => vectorAt(nodes.locations, 3 * node));
  const center = centroid(places);
  const radius = places.reduce((most, place) => Math.max(most, distance(place, center)), spacing);
  const surfels = buildSurfels(nodes, errors, Math.max(1.7 * spacing, 2 * locationError));
  const offsets = Int32Array.from(seeds, (node) => node * stride);
  return {
    name,
    grid: buildCellGrid(nodes, cellSize, Math.max(2.5 * cellSize, 4 * locationError)),
    surfels,
    stride,
    spacing,
    locationError,
    seeds: offsets,
    seedSpacing,
    center,
    radius,
    pairs: buildPairTable(surfels, offsets, 2 * radius, locationError),
  };
}
