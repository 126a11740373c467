import { depthError } from '../../cmp/scene-view.js';
import type { NodeTable } from '../../memory/node-table.js';
import { COLOR, COLOR_COMPONENTS, describeColor, hsvToRgb } from '../../registration/color.js';
import { evenSample } from '../../registration/even-sample.js';
import { typicalSpacing } from '../../registration/neighborhoods.js';
import { buildSurfaceIndex, type SurfaceIndex } from '../../registration/surface-index.js';
import type { SensingErrors, SurfaceNodes } from '../../registration/surfels.js';

/** About how many nodes a model is thinned to for proposing poses, and for checking them. */
const NODES = { coarse: 220, fine: 1800 };
/** Metres. A depth camera shows no finer detail than this. */
const MIN_SPACING = { coarse: 0.005, fine: 0.002 };
/** Points that were placed at random, and no closer than 1, each have this much area. */
const AREA_PER_POINT = 1.44;
const SAME_WAY = Math.cos(Math.PI / 4);

/** Of a depth camera at half a metre. Readings from further off bring their own extra variance. */
export const CAMERA_ERRORS: SensingErrors = {
  location: depthError(0.5),
  // Wide, as a camera rounds every edge and its errors are shared by near readings.
  normal: 0.5,
  features: COLOR_COMPONENTS,
};

type Detail = keyof typeof NODES;

const built = {
  coarse: new WeakMap<NodeTable, SurfaceIndex>(),
  fine: new WeakMap<NodeTable, SurfaceIndex>(),
};

/** The index of a model that is thinned for a camera. Built on first use, and kept with the table. */
export function sampledModel(nodes: NodeTable, detail: Detail): SurfaceIndex {
  const index =
    built[detail].get(nodes) ?? buildSurfaceIndex('', sample(nodes, detail), CAMERA_ERRORS);
  built[detail].set(nodes, index);
  return index;
}

function sample(nodes: NodeTable, detail: Detail): SurfaceNodes {
  const nodeSpacing = typicalSpacing(nodes.locations);
  const wanted = nodeSpacing * Math.sqrt(nodes.count / NODES[detail] / AREA_PER_POINT);
  const spacing = Math.max(MIN_SPACING[detail], wanted, 0.8 * nodeSpacing);
  const thinned = thin(nodes, spacing);
  // An intricate surface keeps a node for each way that it faces, and pairs cost the square of that.
  const excess = thinned.count / NODES[detail];
  return excess > 1.5 ? thin(nodes, spacing * Math.sqrt(excess / 1.3)) : thinned;
}

/** Each node that is kept gets the mean colour of those round it that have one, or NaN. */
function thin(nodes: NodeTable, spacing: number): SurfaceNodes {
  const rgb = colorsOf(nodes);
  const sums = new Float32Array(3 * nodes.count);
  const totals = new Float32Array(nodes.count);
  const kept = evenSample(nodes, spacing, SAME_WAY, (pick, node, square) => {
    if (Number.isNaN(rgb[3 * node])) return;
    const weight = 1.05 - square / (spacing * spacing);
    for (let channel = 0; channel < 3; channel++)
      sums[3 * pick + channel] += weight * rgb[3 * node + channel];
    totals[pick] += weight;
  });
  const values = sums.subarray(0, 3 * kept.length).map((sum, at) => sum / totals[(at / 3) | 0]);
  for (let at = 0; at < values.length; at += 3) describeColor(values, at, values, at);
  const rows = (column: Float32Array): Float32Array =>
    values.map((_, at) => column[3 * kept[(at / 3) | 0] + (at % 3)]);
  return {
    count: kept.length,
    locations: rows(nodes.locations),
    normals: rows(nodes.normals),
    weights: Uint32Array.from(kept, (node) => nodes.weights[node]),
    features: new Map([[COLOR, { width: 3, values }]]),
  };
}

/** NaN if there are none. A model that is pure grey all over came from a mesh without colour. */
function colorsOf({ count, features }: NodeTable): Float32Array {
  const hsv = features.get('hsv')?.values;
  const colored = hsv?.some((value, at) => at % 3 === 1 && value > 0);
  return hsv && colored ? hsvToRgb(hsv) : new Float32Array(3 * count).fill(NaN);
}
