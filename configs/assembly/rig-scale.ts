import type { Config } from '../schema.js';
import type { SensorObservation } from '../../frameworks/embodiment/observation.js';
import { clamp } from '../../frameworks/geometry/scalar.js';
import { boundsOf, longestSide } from '../../frameworks/geometry/vector.js';
import type { LearnedObject } from '../../frameworks/memory/graph-memory.js';
import type { NodeTable } from '../../frameworks/memory/node-table.js';
import { apparentSize } from '../../frameworks/sensors/apparent-size.js';

/** The longest sides, in metres, that the rig suits without scaling. */
const SUITED_SIZES = { min: 0.04, max: 0.3 };

type Agent = Pick<Config['agent'], 'scale'>;

/** The scales that an episode's rig may turn out to need. */
export interface ScaleRange {
  readonly min: number;
  readonly typical: number;
  readonly max: number;
}

const modelSizes = new WeakMap<NodeTable, number>();

/** With `auto`, the power of two that brings an object of that length to one that the rig suits. */
export function scaleForSize({ scale }: Agent, metres: number): number {
  if (scale !== 'auto') return scale;
  if (metres > SUITED_SIZES.max) return 2 ** Math.ceil(Math.log2(metres / SUITED_SIZES.max));
  return 2 ** Math.min(0, Math.floor(Math.log2(metres / SUITED_SIZES.min)));
}

/** @param expected the models of what may be met; none if anything may be */
export function scaleRange(agent: Agent, expected: readonly LearnedObject[]): ScaleRange {
  if (agent.scale !== 'auto') return { min: agent.scale, typical: agent.scale, max: agent.scale };
  const scales = expected
    .map(sizeOf)
    .filter((size) => size > 0)
    .map((size) => scaleForSize(agent, size))
    .sort((a, b) => a - b);
  if (scales.length === 0) return { min: 0, typical: 1, max: Infinity };
  return { min: scales[0], typical: scales[scales.length >> 1], max: scales[scales.length - 1] };
}

/**
 * What multiplies the rig's lengths while it senses an object that nobody has named.
 * @param expected the models of what may be met; none if anything may be
 * @param view a wide view of the object alone. Without one that holds all of it, the median model decides.
 */
export function rigScale(
  agent: Agent,
  expected: readonly LearnedObject[],
  view?: SensorObservation,
): number {
  const { min, typical, max } = scaleRange(agent, expected);
  const size = view && apparentSize(view);
  return size === undefined ? typical : clamp(scaleForSize(agent, size), min, max);
}

function sizeOf({ channels }: LearnedObject): number {
  const nodes = [...channels.values()].at(0);
  if (!nodes) return 0;
  const size = modelSizes.get(nodes) ?? longestSide(boundsOf(nodes.locations));
  modelSizes.set(nodes, size);
  return size;
}
