import type { Random } from '../../frameworks/geometry/random.js';
import { range } from '../../frameworks/geometry/scalar.js';
import { principalAxes } from '../../frameworks/geometry/symmetric-eigen.js';
import {
  cross,
  dot,
  length,
  normalize,
  times,
  turnTowards,
  type Vec3,
} from '../../frameworks/geometry/vector.js';
import type { LearnedObject } from '../../frameworks/memory/graph-memory.js';
import { listNodes, tabulate, type ModelNode } from '../../frameworks/memory/node-table.js';

const over = (a: Vec3, b: Vec3): Vec3 => [a[0] / b[0], a[1] / b[1], a[2] / b[2]];

/** Near relatives of a model: stretched by 0.7 to 1.4 along each axis, with hues spread round the circle. */
export function stretchedCopies(
  { name, channels }: LearnedObject,
  count: number,
  random: Random,
): LearnedObject[] {
  const [[channel, table]] = channels;
  const nodes = listNodes(table);
  const factor = (): number => random.uniform(0.7, 1.4);
  return range(count).map((copy) => {
    const stretch: Vec3 = [factor(), factor(), factor()];
    const changed = nodes.map((node) => stretchedNode(node, stretch, (copy + 1) / (count + 1)));
    return { name: `${name}_${copy + 1}`, channels: new Map([[channel, tabulate(changed)]]) };
  });
}

/** What the sensor would have read at this place on the stretched and recoloured object. */
export function stretchedNode(node: ModelNode, stretch: Vec3, hueShift: number): ModelNode {
  const [hue, ...rest] = node.features.get('hsv') ?? [0];
  const [first, second] = (node.features.get('principalCurvaturesLog') ?? [0, 0]).map(
    (log) => Math.sign(log) * Math.expm1(Math.abs(log)),
  );
  const gradient = over(node.normal, stretch);
  const normal = normalize(gradient);
  const u = normalize(times(node.direction, stretch));
  const v = cross(normal, u);
  // The second fundamental form keeps its values on stretched tangents, but for the normal's length.
  const across = cross(node.normal, node.direction);
  const form = (a: Vec3, b: Vec3): number => {
    const [p, q] = [over(a, stretch), over(b, stretch)];
    const value =
      first * dot(p, node.direction) * dot(q, node.direction) +
      second * dot(p, across) * dot(q, across);
    return value / length(gradient);
  };
  const { larger, smaller, angle } = principalAxes(form(u, u), form(u, v), form(v, v));
  const logs = [larger, smaller].map((value) => Math.sign(value) * Math.log1p(Math.abs(value)));
  return {
    ...node,
    location: times(node.location, stretch),
    normal,
    direction: turnTowards(u, v, angle),
    features: new Map([
      ['hsv', [(hue + hueShift) % 1, ...rest]],
      ['principalCurvaturesLog', logs],
    ]),
  };
}
