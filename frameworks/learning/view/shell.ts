import { boundsOf, centerOf, diagonalOf, type Vec3 } from '../../geometry/vector.js';
import { buildCellGrid, type CellGrid } from '../../registration/cell-grid.js';
import { Neighborhoods, typicalSpacing } from '../../registration/neighborhoods.js';
import type { NodeTable } from '../../memory/node-table.js';
import { emptyPoints, type Points } from './points.js';
import { hsvToRgb, writeTint } from './tints.js';

/** About how many points a model is thinned to for proposing poses, and for checking them. */
const POINTS = { coarse: 220, fine: 1800 };
/** Metres. A depth camera shows no finer detail than this. */
const MIN_SPACING = { coarse: 0.005, fine: 0.002 };
/** Points that were placed at random, and no closer than 1, each have this much area. */
const AREA_PER_POINT = 1.44;
const SAME_WAY = Math.cos(Math.PI / 4);

export type Detail = keyof typeof POINTS;

/** A model's surface, sampled evenly. Each point has the mean colour of the nodes round it. */
export interface Shell extends Points {
  /** The least metres between points that face the same way. */
  readonly spacing: number;
  /** Square metres that each point stands for. */
  readonly pointArea: number;
  readonly center: Vec3;
  readonly diagonal: number;
  readonly grid: CellGrid;
}

const shells = { coarse: new WeakMap<NodeTable, Shell>(), fine: new WeakMap<NodeTable, Shell>() };

/** Built on first use, and kept for as long as the table lives. */
export function shellOf(nodes: NodeTable, detail: Detail): Shell {
  const shell = shells[detail].get(nodes) ?? buildShell(nodes, detail);
  shells[detail].set(nodes, shell);
  return shell;
}

function buildShell(nodes: NodeTable, detail: Detail): Shell {
  const nodeSpacing = typicalSpacing(nodes.locations);
  const wanted = nodeSpacing * Math.sqrt(nodes.count / POINTS[detail] / AREA_PER_POINT);
  let spacing = Math.max(MIN_SPACING[detail], wanted, 0.8 * nodeSpacing);
  let points = thin(nodes, spacing);
  // An intricate surface keeps a point for each way that it faces, and pairs cost the square of that.
  if (detail === 'coarse' && points.count > 1.5 * POINTS.coarse) {
    spacing *= Math.sqrt(points.count / (1.3 * POINTS.coarse));
    points = thin(nodes, spacing);
  }
  const bounds = boundsOf(points.locations);
  const cellSize = detail === 'coarse' ? 0.7 * spacing : spacing;
  const reach = Math.max(2.2 * cellSize, 0.007);
  return {
    ...points,
    spacing,
    pointArea: AREA_PER_POINT * spacing * spacing,
    center: centerOf(bounds),
    diagonal: diagonalOf(bounds) + spacing,
    grid: buildCellGrid({ ...nodes, ...points }, cellSize, reach),
  };
}

function thin(nodes: NodeTable, spacing: number): Points {
  const { locations, normals } = nodes;
  const colors = colorsOf(nodes);
  const neighborhoods = new Neighborhoods(locations, spacing);
  const covered = new Uint8Array(nodes.count);
  const kept: number[] = [];
  const means: number[] = [];
  for (let node = 0; node < nodes.count; node++) {
    if (covered[node]) continue;
    let red = 0, green = 0, blue = 0, total = 0; // prettier-ignore
    for (let at = neighborhoods.around(node) - 1; at >= 0; at--) {
      const other = neighborhoods.found[at];
      let facing = 0, square = 0; // prettier-ignore
      for (let axis = 0; axis < 3; axis++) {
        facing += normals[3 * node + axis] * normals[3 * other + axis];
        square += (locations[3 * node + axis] - locations[3 * other + axis]) ** 2;
      }
      if (facing < SAME_WAY) continue;
      covered[other] = 1;
      const weight = 1.05 - square / (spacing * spacing);
      red += weight * colors[3 * other];
      green += weight * colors[3 * other + 1];
      blue += weight * colors[3 * other + 2];
      total += weight;
    }
    kept.push(node);
    means.push(red / total, green / total, blue / total);
  }
  const points = emptyPoints(kept.length);
  kept.forEach((node, at) => {
    for (let axis = 0; axis < 3; axis++) {
      points.locations[3 * at + axis] = locations[3 * node + axis];
      points.normals[3 * at + axis] = normals[3 * node + axis];
    }
    writeTint(points.tints, at, means[3 * at], means[3 * at + 1], means[3 * at + 2]);
  });
  return points;
}

/** NaN if there are none. A model that is pure grey all over came from a mesh without colour. */
function colorsOf({ count, features }: NodeTable): Float32Array {
  const colors = new Float32Array(3 * count);
  const hsv = features.get('hsv')?.values;
  if (!hsv?.some((value, at) => at % 3 === 1 && value > 0)) return colors.fill(NaN);
  for (let at = 0; at < 3 * count; at += 3) hsvToRgb(hsv, at, colors, at);
  return colors;
}
