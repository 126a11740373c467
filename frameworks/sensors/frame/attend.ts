import { hasNormal, ROLE, type SceneView } from '../../cmp/scene-view.js';
import { quantile } from '../../geometry/scalar.js';
import { boundsOf, diagonalOf, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { innermostPixel, type Attention, type Frame, type Pixel } from './frame.js';
import { glance } from './glance.js';
import { lightingGains } from './lighting.js';
import { markPart, markWhole } from './segment.js';
import { markSupports } from './supports.js';

/** Metres across a cell at the object, unless that would make more cells than the most. */
const CELL_SIZE = 0.0022;
const MAX_CELLS = 80_000;
/** Of the frame's width: how far from the attended pixel a surface is sought, across a hole. */
const WIDEST_HOLE = 0.04;

/** A frame, with one object in it picked out. */
export interface AttendedFrame {
  readonly frame: Frame;
  readonly view: SceneView;
  /** Where the patch starts. */
  readonly start: Pixel;
  /** For each channel, the gain that undoes the frame's lighting. */
  readonly gains: Vec3;
}

/**
 * Picks an object out by its mask, or else by depth alone. If there is no depth where it should
 * be, no cell gets the object's role.
 * @param alone whether it touches nothing but what it stands on
 */
export function attend(
  frame: Frame,
  { at, mask }: Attention = {},
  alone: boolean = false,
): AttendedFrame {
  const { width, height, intrinsics } = frame;
  const start = at ?? (mask && innermostPixel(mask, width)) ?? [width >> 1, height >> 1];
  if (!(start[0] >= 0 && start[0] < width && start[1] >= 0 && start[1] < height))
    throw new InputError(
      `The pixel ${start.join(',')} is outside the frame, which is ${width} × ${height}. Give x,y from the top left.`,
    );
  const depth = depthAround(frame, start);
  const stride = Math.max(
    Math.round((CELL_SIZE * intrinsics.fx) / depth) || 1,
    Math.ceil(Math.sqrt((width * height) / MAX_CELLS)),
  );
  const gains = lightingGains(frame);
  const view = { ...glance(frame, stride, gains), outlined: mask !== undefined };
  const inMask = mask && maskedCells(view, mask, width, stride);
  const masked = (cell: number): boolean => !inMask || inMask.has(cell);
  const reach = mask ? Infinity : (WIDEST_HOLE * width) / stride + 1;
  const attended = nearestSurface(view, [start[0] / stride, start[1] / stride], reach, masked);
  if (attended < 0) return { frame, view, start, gains };
  markSupports(view, attended, 0.2 + 0.3 * view.depths[attended]);
  for (let cell = 0; cell < view.roles.length; cell++)
    if (view.roles[cell] === ROLE.other && view.depths[cell] > 0 && masked(cell))
      view.roles[cell] = mask ? ROLE.object : ROLE.maybe;
  if (!mask) (alone ? markWhole : markPart)(view, attended);
  return { frame, view, start, gains };
}

/** A mask's edge takes in some of what lies far behind or before, which is left out. */
function maskedCells(
  view: SceneView,
  mask: Uint8Array,
  width: number,
  stride: number,
): Set<number> {
  const { columns, depths } = view;
  const cells: number[] = [];
  for (let cell = 0; cell < depths.length; cell++) {
    const x = Math.min(width - 1, (cell % columns) * stride + (stride >> 1));
    const y = Math.floor(cell / columns) * stride + (stride >> 1);
    if (depths[cell] > 0 && mask[y * width + x] > 0) cells.push(cell);
  }
  const depth = quantile(
    cells.map((cell) => depths[cell]),
    0.5,
  );
  const across = diagonalOf(
    boundsOf(cells.flatMap((cell) => [cell % columns, Math.floor(cell / columns), 0])),
  );
  const reach = 0.02 + (across * depth) / view.intrinsics.fx;
  return new Set(cells.filter((cell) => Math.abs(depths[cell] - depth) < reach));
}

/** The median, or NaN. */
function depthAround({ width, height, depth }: Frame, [x, y]: Pixel): number {
  const step = Math.ceil((WIDEST_HOLE * width) / 8);
  const depths: number[] = [];
  for (let row = y - 4 * step; row <= y + 4 * step; row += step)
    for (let column = x - 4 * step; column <= x + 4 * step; column += step)
      if (column >= 0 && column < width && row < height && depth[row * width + column] > 0)
        depths.push(depth[row * width + column]);
  return quantile(depths, 0.5);
}

function nearestSurface(
  view: SceneView,
  [x, y]: Pixel,
  reach: number,
  allowed: (cell: number) => boolean,
): number {
  let nearest = -1;
  let least = reach * reach;
  for (let cell = 0; cell < view.depths.length; cell++) {
    const square =
      ((cell % view.columns) + 0.5 - x) ** 2 + (Math.floor(cell / view.columns) + 0.5 - y) ** 2;
    if (square < least && hasNormal(view, cell) && allowed(cell)) [nearest, least] = [cell, square];
  }
  return nearest;
}
