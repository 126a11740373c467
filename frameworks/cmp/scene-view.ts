import type { Vec3 } from '../geometry/vector.js';

/** A pinhole camera, in pixels. The centre of the top left pixel is (0, 0). */
export interface Intrinsics {
  readonly fx: number;
  readonly fy: number;
  readonly cx: number;
  readonly cy: number;
}

/** What a cell of a view is to the object that is attended to. */
export const ROLE = {
  /** Something else, or nothing. */
  other: 0,
  /** A table or a wall, which no object passes through. */
  support: 1,
  /** Perhaps more of the object, and perhaps a neighbour. */
  maybe: 2,
  object: 3,
} as const;

/** Cells. A smaller part of an object has little to go by, so what adjoins it matters more. */
export const SMALL_PART = 700;

/**
 * A whole camera frame at a glance, as a coarse grid of cells, row by row. The camera is at the
 * body frame's origin and looks along −Z, with +Y up.
 */
export interface SceneView {
  readonly columns: number;
  readonly rows: number;
  /** In cells. */
  readonly intrinsics: Intrinsics;
  /** Metres along the optical axis; 0 where there is no reading. */
  readonly depths: Float32Array;
  /** Three numbers a cell. A normal is zero where too little surface was seen. */
  readonly locations: Float32Array;
  readonly normals: Float32Array;
  /** Red, green and blue, from 0 to 255. */
  readonly colors: Float32Array;
  readonly roles: Uint8Array;
  /** Whether the object's outline was given, and not guessed. */
  readonly outlined: boolean;
}

/** The body-frame point that an image position sees at a depth. */
export function pointAt({ fx, fy, cx, cy }: Intrinsics, x: number, y: number, depth: number): Vec3 {
  return [((x - cx) / fx) * depth, ((cy - y) / fy) * depth, -depth];
}

/** The image position of a body-frame point. */
export function project({ fx, fy, cx, cy }: Intrinsics, [x, y, z]: Vec3): [x: number, y: number] {
  return [cx - (fx * x) / z, cy + (fy * y) / z];
}

/** The cell in which a body-frame point appears, or −1. */
export function cellAt(view: SceneView, x: number, y: number, z: number): number {
  const { fx, fy, cx, cy } = view.intrinsics;
  const column = cx - (fx * x) / z + 0.5;
  const row = cy + (fy * y) / z + 0.5;
  const inside = z < 0 && column >= 0 && row >= 0 && column < view.columns && row < view.rows;
  return inside ? (row | 0) * view.columns + (column | 0) : -1;
}

export const hasNormal = ({ normals }: Pick<SceneView, 'normals'>, cell: number): boolean =>
  normals[3 * cell] !== 0 || normals[3 * cell + 1] !== 0 || normals[3 * cell + 2] !== 0;

/** The cells of one role whose surface is known. */
export function cellsOf(view: SceneView, role: number): number[] {
  const cells: number[] = [];
  for (let cell = 0; cell < view.roles.length; cell++)
    if (view.roles[cell] === role && hasNormal(view, cell)) cells.push(cell);
  return cells;
}

/** Metres by which a depth camera strays. Triangulation's error grows as the square of depth. */
export const depthError = (depth: number): number => 0.001 + 0.002 * depth * depth;
