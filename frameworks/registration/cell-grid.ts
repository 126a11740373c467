import { boundsOf } from '../geometry/vector.js';
import type { SurfaceNodes } from './surfels.js';
import { sharedBuffer } from '../memory/shared-buffer.js';

/**
 * Answers "which node is near here and faces this way?" with one array read. Each cell has six
 * slots, one for each of ±X, ±Y and ±Z, so the two sides of a thin wall never hide each other.
 * Plain data that threads can share.
 */
export interface CellGrid {
  /** Metres, in the model's frame: the lowest corner, and a cell's side. */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly cellSize: number;
  readonly columns: number;
  readonly rows: number;
  readonly layers: number;
  /** A node's number plus one, or 0 where none is in reach. */
  readonly slots: Uint16Array;
}

export const MAX_INDEXED_NODES = 0xffff;
const MAX_CELLS = 1 << 19;
/** A node fills the slots whose axis is within 66° of its normal; a normal's own is within 55°. */
const MIN_FACING = 0.4;

/** A node within reach of the point whose normal is roughly (nx, ny, nz), or −1. */
export function nodeNear(
  grid: CellGrid,
  x: number,
  y: number,
  z: number,
  nx: number,
  ny: number,
  nz: number,
): number {
  const perMetre = 1 / grid.cellSize;
  const column = (x - grid.x) * perMetre;
  const row = (y - grid.y) * perMetre;
  const layer = (z - grid.z) * perMetre;
  if (!(column >= 0 && row >= 0 && layer >= 0)) return -1;
  if (column >= grid.columns || row >= grid.rows || layer >= grid.layers) return -1;
  const ax = Math.abs(nx);
  const ay = Math.abs(ny);
  const az = Math.abs(nz);
  const slot = ax >= ay && ax >= az ? +(nx < 0) : ay >= az ? 2 + +(ny < 0) : 4 + +(nz < 0);
  const cell = (column | 0) + grid.columns * ((row | 0) + grid.rows * (layer | 0));
  return grid.slots[6 * cell + slot] - 1;
}

/** Each slot gets the facing node that is nearest to its cell's centre, within `reach` metres. */
export function buildCellGrid(nodes: SurfaceNodes, leastCellSize: number, reach: number): CellGrid {
  const { min, max } = boundsOf(nodes.locations);
  const sides = max.map((value, axis) => value - min[axis] + 2 * reach);
  const volume = sides[0] * sides[1] * sides[2];
  const cellSize = Math.max(leastCellSize, Math.cbrt(volume / MAX_CELLS), Math.max(...sides) / 512);
  const [columns, rows, layers] = sides.map((side) => Math.ceil(side / cellSize));
  const slots = new Uint16Array(sharedBuffer(12 * columns * rows * layers));
  const [x, y, z] = min.map((value) => value - reach);
  const grid = { x, y, z, cellSize, columns, rows, layers, slots };
  const nearest = new Float32Array(slots.length).fill(Infinity);
  for (let node = 0; node < Math.min(nodes.count, MAX_INDEXED_NODES); node++) {
    for (let axis = 0; axis < 3; axis++) {
      const facing = nodes.normals[3 * node + axis];
      if (Math.abs(facing) < MIN_FACING) continue;
      const slot = 2 * axis + +(facing < 0);
      claimSlots(grid, nearest, nodes.locations, node, slot, Math.max(reach / cellSize, 1));
    }
  }
  return grid;
}

/** Distances here are in cells. */
function claimSlots(
  grid: CellGrid,
  nearest: Float32Array,
  locations: Float32Array,
  node: number,
  slot: number,
  reach: number,
): void {
  const { columns, rows, layers, slots, cellSize } = grid;
  const x = (locations[3 * node] - grid.x) / cellSize - 0.5;
  const y = (locations[3 * node + 1] - grid.y) / cellSize - 0.5;
  const z = (locations[3 * node + 2] - grid.z) / cellSize - 0.5;
  const lastLayer = Math.min(layers - 1, Math.floor(z + reach));
  const lastRow = Math.min(rows - 1, Math.floor(y + reach));
  for (let layer = Math.max(0, Math.ceil(z - reach)); layer <= lastLayer; layer++) {
    for (let row = Math.max(0, Math.ceil(y - reach)); row <= lastRow; row++) {
      const across = (layer - z) * (layer - z) + (row - y) * (row - y);
      if (across > reach * reach) continue;
      const span = Math.sqrt(reach * reach - across);
      const lastColumn = Math.min(columns - 1, Math.floor(x + span));
      for (let column = Math.max(0, Math.ceil(x - span)); column <= lastColumn; column++) {
        const at = 6 * (column + columns * (row + rows * layer)) + slot;
        const square = across + (column - x) * (column - x);
        if (square >= nearest[at]) continue;
        nearest[at] = square;
        slots[at] = node + 1;
      }
    }
  }
}
