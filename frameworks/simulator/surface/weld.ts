import type { Triangles } from './triangles.js';

/** Corners are one vertex if they round to the same point of a grid this fine across the mesh. */
const GRID_STEPS = 2 ** 22;

/**
 * Joins corners that coincide. The positions are centred on the origin and at most `size` across.
 */
export function weld(positions: Float32Array, size: number): Triangles {
  const cells = new Int32Array(positions.length);
  for (let at = 0; at < cells.length; at++) {
    cells[at] = Math.round((positions[at] / size) * GRID_STEPS);
  }
  const { ids, firsts } = numberDistinct(cells, 3);
  const vertices = new Float32Array(3 * firsts.length);
  for (let vertex = 0; vertex < firsts.length; vertex++) {
    for (let axis = 0; axis < 3; axis++) {
      vertices[3 * vertex + axis] = positions[3 * firsts[vertex] + axis];
    }
  }
  return { vertices, corners: ids };
}

export interface Numbering {
  /** For each key, a number that it shares with its equals. */
  readonly ids: Int32Array;
  /** For each number, the first key that has it. */
  readonly firsts: Int32Array;
}

/** Numbers keys of `width` integers each, with an open hash table: a Map is ten times slower. */
export function numberDistinct(keys: Int32Array, width: number): Numbering {
  const ids = new Int32Array(keys.length / width);
  const firsts = new Int32Array(ids.length);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * ids.length + 2))).fill(-1);
  const mask = table.length - 1;
  let count = 0;
  for (let key = 0; key < ids.length; key++) {
    let hash = 0;
    for (let part = 0; part < width; part++) {
      hash = Math.imul(hash ^ keys[width * key + part], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & mask;
    while (table[slot] >= 0 && !areEqual(keys, width, key, firsts[table[slot]])) {
      slot = (slot + 1) & mask;
    }
    if (table[slot] < 0) {
      firsts[count] = key;
      table[slot] = count++;
    }
    ids[key] = table[slot];
  }
  return { ids, firsts: firsts.subarray(0, count) };
}

function areEqual(keys: Int32Array, width: number, a: number, b: number): boolean {
  for (let part = 0; part < width; part++) {
    if (keys[width * a + part] !== keys[width * b + part]) return false;
  }
  return true;
}
