import { hasNormal, ROLE, type SceneView } from '../../cmp/scene-view.js';
import { centroid } from '../../geometry/rigid-fit.js';
import { quantile } from '../../geometry/scalar.js';
import { distance, vectorAt } from '../../geometry/vector.js';
import { stepTolerance } from './glance.js';

/** Cells on each side of a cell between which a crease is sought. */
const CREASE_REACH = 2;
/** How far the normals there turn towards each other at a crease: the sine of about 25°. */
const CREASE_TURN = 0.42;
/** A part with fewer cells than this says too little, so it takes in what adjoins it. */
const MIN_CELLS = 150;

/**
 * Marks as the object all that can be reached from a cell without crossing a step or a hollow
 * crease, which is where one thing meets another. That may be only a part of it.
 */
export function markPart(view: SceneView, attended: number): void {
  const { columns, depths, roles } = view;
  const rough = new Uint8Array(depths.length);
  for (let cell = 0; cell < depths.length; cell++)
    rough[cell] = +(roles[cell] !== ROLE.maybe || !hasNormal(view, cell) || inCrease(view, cell));
  // Keeping a cell away from every seam closes the gaps that noise leaves in it.
  const clear = (cell: number): boolean =>
    rough[cell] +
      rough[cell - 1] +
      rough[cell + 1] +
      rough[cell - columns] +
      rough[cell + columns] ===
    0;
  const joined = flood(view, [attended], (cell) => roles[cell] === ROLE.maybe);
  const start = joined.slice(0, MIN_CELLS).find(clear);
  const inside = start === undefined ? [] : flood(view, [start], clear);
  for (const cell of inside) roles[cell] = ROLE.object;
  const rim = inside.flatMap((cell) => [cell - 1, cell + 1, cell - columns, cell + columns]);
  for (const cell of rim) roles[cell] = ROLE.object;
  if (inside.length < MIN_CELLS)
    for (const cell of joined.slice(0, 2 * MIN_CELLS)) roles[cell] = ROLE.object;
}

/**
 * Marks as the object all that hangs together with a cell, which suits one that stands alone. A
 * table that is seen edge on is no plane but a thin trail, so what trails far off is left out.
 */
export function markWhole(view: SceneView, attended: number): void {
  const { roles, locations } = view;
  const cells = flood(
    view,
    [attended],
    (cell) => roles[cell] === ROLE.maybe && hasNormal(view, cell),
  );
  const places = cells.map((cell) => vectorAt(locations, 3 * cell));
  const center = centroid(places);
  const distances = places.map((place) => distance(place, center));
  const farthest = 1.6 * quantile(distances, 0.85);
  cells.forEach((cell, at) => {
    if (distances[at] <= farthest) roles[cell] = ROLE.object;
  });
}

/** The open cells that are joined to the first ones without a step in depth, nearest first. */
function flood(
  view: SceneView,
  first: readonly number[],
  open: (cell: number) => boolean,
): number[] {
  const { columns, depths } = view;
  const reached = new Uint8Array(depths.length);
  const cells = [...first];
  for (const cell of cells) reached[cell] = 1;
  for (const from of cells) {
    const tolerance = 1.5 * stepTolerance(view, depths[from]);
    for (let side = 0; side < 4; side++) {
      const to = from + (side < 2 ? (2 * side - 1) * columns : 2 * side - 5);
      const wraps = Math.abs((to % columns) - (from % columns)) > 1;
      if (wraps || reached[to] !== 0 || !(Math.abs(depths[to] - depths[from]) < tolerance))
        continue;
      if (!open(to)) continue;
      reached[to] = 1;
      cells.push(to);
    }
  }
  return cells;
}

/** Whether the surface folds inwards or breaks at a cell, along a row, a column or a diagonal. */
function inCrease(view: SceneView, cell: number): boolean {
  const { columns, depths, locations, normals } = view;
  const tolerance = 1.5 * stepTolerance(view, depths[cell]);
  for (let way = 0; way < 4; way++) {
    const step = way === 0 ? 1 : columns + way - 2;
    if (
      way % 2 === 0 &&
      depths[cell + step] > 0 &&
      Math.abs(depths[cell + step] - depths[cell]) > tolerance
    )
      return true;
    const a = cell - CREASE_REACH * step;
    const b = cell + CREASE_REACH * step;
    if (!(Math.abs(depths[a] - depths[b]) < 2 * CREASE_REACH * tolerance)) continue;
    if (!hasNormal(view, a) || !hasNormal(view, b)) continue;
    let turn = 0, square = 0; // prettier-ignore
    for (let axis = 0; axis < 3; axis++) {
      const offset = locations[3 * b + axis] - locations[3 * a + axis];
      turn += offset * (normals[3 * a + axis] - normals[3 * b + axis]);
      square += offset * offset;
    }
    if (turn > CREASE_TURN * Math.sqrt(square)) return true;
  }
  return false;
}
