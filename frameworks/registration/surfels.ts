import { principalAxes } from '../geometry/symmetric-eigen.js';
import { Neighborhoods } from './neighborhoods.js';
import { isCircular, type FeatureColumn, type NodeTable } from '../memory/node-table.js';
import { sharedBuffer } from '../memory/shared-buffer.js';

/** The columns of a model that an index is built from. */
export type SurfaceNodes = Omit<NodeTable, 'directions' | 'poseFullyDefined'>;

/** One number of one feature, and how far a reading of it may stray. */
export interface FeatureComponent {
  readonly feature: string;
  readonly component: number;
  /** The standard deviation of a reading. */
  readonly error: number;
  /** How much its evidence counts, where 1 is in full. */
  readonly weight: number;
}

/** How far readings stray from the truth, as standard deviations. */
export interface SensingErrors {
  /** Metres along each axis. */
  readonly location: number;
  /** Radians about each axis. */
  readonly normal: number;
  readonly features: readonly FeatureComponent[];
}

/*
 * A surfel is a node with what its neighbours say a reading near it should look like. These are
 * the offsets of its numbers. Precisions are reciprocal variances.
 */
export const LOCATION = 0;
export const NORMAL = 3;
/** Two tangents, along which the normal turns at its most and its least rate. */
export const AXIS_U = 6;
export const AXIS_V = 9;
/** Those rates in radians a metre; positive where the surface is convex. */
export const BEND_U = 12;
export const BEND_V = 13;
/** Of the distance off the surface, and of the normal's tilt along each tangent. */
export const HEIGHT_PRECISION = 14;
export const TILT_U_PRECISION = 15;
export const TILT_V_PRECISION = 16;
/** The log-density lost because the surface is rougher here than a plane; never positive. */
export const SHAPE_SHARPNESS = 17;
/** The same, because features vary here. */
export const FEATURE_SHARPNESS = 18;
/** Then a mean and a weighted precision for each feature component. */
export const FEATURES = 19;

export const surfelStride = (errors: SensingErrors): number =>
  FEATURES + 2 * errors.features.length;

/** Hue that varies more than this is as good as unknown. */
const MAX_CIRCULAR_VARIANCE = 0.09;

/** @param radius metres within which nodes are neighbours */
export function buildSurfels(
  nodes: SurfaceNodes,
  errors: SensingErrors,
  radius: number,
): Float32Array {
  const stride = surfelStride(errors);
  const surfels = new Float32Array(sharedBuffer(4 * stride * nodes.count));
  const neighborhoods = new Neighborhoods(nodes.locations, radius);
  const around = new Surroundings(nodes, radius);
  const columns = columnsOf(nodes, errors.features);
  for (let node = 0; node < nodes.count; node++) {
    around.gather(node, neighborhoods.found, neighborhoods.around(node));
    describeShape(surfels, node * stride, around, errors);
    describeFeatures(surfels, node * stride, around, columns);
  }
  return surfels;
}

/** One node's neighbours on its own side of the surface, weighted by nearness. */
class Surroundings {
  readonly nodes: SurfaceNodes;
  readonly radius: number;
  readonly neighbors: Int32Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
  node: number = 0;
  count: number = 0;

  constructor(nodes: SurfaceNodes, radius: number) {
    this.nodes = nodes;
    this.radius = radius;
    this.neighbors = new Int32Array(nodes.count);
    this.weights = new Float64Array(nodes.count);
  }

  gather(node: number, near: Int32Array, nearCount: number): void {
    const { locations, normals } = this.nodes;
    let count = 0;
    let total = 0;
    for (let at = 0; at < nearCount; at++) {
      let facing = 0;
      let square = 0;
      for (let axis = 0; axis < 3; axis++) {
        const offset = locations[3 * near[at] + axis] - locations[3 * node + axis];
        facing += normals[3 * near[at] + axis] * normals[3 * node + axis];
        square += offset * offset;
      }
      if (facing < 0.3 && near[at] !== node) continue;
      this.neighbors[count] = near[at];
      total += this.weights[count++] = 1.05 - square / (this.radius * this.radius);
    }
    for (let at = 0; at < count; at++) this.weights[at] /= total;
    this.node = node;
    this.count = count;
  }
}

/** Regresses the neighbours' tilt on their offset; what is left over is roughness. */
function describeShape(
  surfels: Float32Array,
  at: number,
  around: Surroundings,
  errors: SensingErrors,
): void {
  const { node, nodes, neighbors, weights } = around;
  const { locations, normals } = nodes;
  const nx = normals[3 * node], ny = normals[3 * node + 1], nz = normals[3 * node + 2]; // prettier-ignore
  // Two tangents, f and g, that make a right-handed frame with the normal (Duff et al., 2017).
  const sign = nz < 0 ? -1 : 1;
  const k = -1 / (sign + nz);
  const fx = 1 + sign * nx * nx * k, fy = sign * nx * ny * k, fz = -sign * nx; // prettier-ignore
  const gx = nx * ny * k, gy = sign + ny * ny * k, gz = -ny; // prettier-ignore
  // Second moments of the offset (a, b, h) and the tilt (p, q), along f, g and the normal.
  let aa = 0, ab = 0, bb = 0, hh = 0, ap = 0, aq = 0, bp = 0, bq = 0, pp = 0, pq = 0, qq = 0; // prettier-ignore
  // prettier-ignore
  for (let each = 0; each < around.count; each++) {
    const other = 3 * neighbors[each];
    const x = locations[other] - locations[3 * node];
    const y = locations[other + 1] - locations[3 * node + 1];
    const z = locations[other + 2] - locations[3 * node + 2];
    const a = x * fx + y * fy + z * fz, b = x * gx + y * gy + z * gz, h = x * nx + y * ny + z * nz;
    const p = normals[other] * fx + normals[other + 1] * fy + normals[other + 2] * fz;
    const q = normals[other] * gx + normals[other + 1] * gy + normals[other + 2] * gz;
    const w = weights[each];
    aa += w * a * a; ab += w * a * b; bb += w * b * b; hh += w * h * h;
    ap += w * a * p; aq += w * a * q; bp += w * b * p; bq += w * b * q;
    pp += w * p * p; pq += w * p * q; qq += w * q * q;
  }
  const { angle } = principalAxes(pp, pq, qq);
  const ridge = (0.1 * around.radius) ** 2;
  let sharpness = 0;
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  for (let axis = 0; axis < 2; axis++) {
    const c = axis === 0 ? cosine : -sine;
    const s = axis === 0 ? sine : cosine;
    const offsetSquare = c * c * aa + 2 * c * s * ab + s * s * bb;
    const product = c * c * ap + c * s * (aq + bp) + s * s * bq;
    const tiltSquare = c * c * pp + 2 * c * s * pq + s * s * qq;
    const bend = product / (offsetSquare + ridge);
    const roughness = Math.max(0, tiltSquare - bend * product);
    const variance = errors.normal ** 2 + roughness + (bend * errors.location) ** 2;
    surfels[at + AXIS_U + 3 * axis] = c * fx + s * gx;
    surfels[at + AXIS_U + 3 * axis + 1] = c * fy + s * gy;
    surfels[at + AXIS_U + 3 * axis + 2] = c * fz + s * gz;
    surfels[at + BEND_U + axis] = bend;
    surfels[at + TILT_U_PRECISION + axis] = 1 / variance;
    sharpness -= 0.5 * Math.log(variance / errors.normal ** 2);
  }
  const heightVariance = errors.location ** 2 + hh;
  for (let axis = 0; axis < 3; axis++) {
    surfels[at + LOCATION + axis] = locations[3 * node + axis];
    surfels[at + NORMAL + axis] = normals[3 * node + axis];
  }
  surfels[at + HEIGHT_PRECISION] = 1 / heightVariance;
  surfels[at + SHAPE_SHARPNESS] = sharpness - 0.5 * Math.log(heightVariance / errors.location ** 2);
}

/** Where a table keeps one of the compared components, which is number `slot` of a surfel's. */
interface Column extends FeatureComponent, FeatureColumn {
  readonly slot: number;
  readonly circular: boolean;
}

function columnsOf(nodes: SurfaceNodes, components: readonly FeatureComponent[]): Column[] {
  return components.flatMap(({ feature, component, error, weight }, slot) => {
    const { width = 0, values } = nodes.features.get(feature) ?? {};
    const circular = isCircular(feature, component);
    return values && component < width
      ? { feature, component, error, weight, width, values, slot, circular }
      : [];
  });
}

/** A component that the node lacks keeps a precision of 0, and so says nothing. */
function describeFeatures(
  surfels: Float32Array,
  at: number,
  { node, neighbors, weights, count }: Surroundings,
  columns: readonly Column[],
): void {
  for (const { values, width, component, error, weight, slot, circular } of columns) {
    const own = values[node * width + component];
    if (Number.isNaN(own)) continue;
    let shift = 0;
    let square = 0;
    for (let k = 0; k < count; k++) {
      let difference = values[neighbors[k] * width + component] - own || 0;
      if (circular) difference -= Math.floor(difference + 0.5);
      shift += weights[k] * difference;
      square += weights[k] * difference * difference;
    }
    const spread = (square - shift * shift) * (1 + 2 / count);
    const variance = Math.min(error * error + spread, circular ? MAX_CIRCULAR_VARIANCE : Infinity);
    surfels[at + FEATURES + 2 * slot] = own + shift;
    surfels[at + FEATURES + 2 * slot + 1] = weight / variance;
    surfels[at + FEATURE_SHARPNESS] -= 0.5 * weight * Math.log(variance / (error * error));
  }
}
