import { range } from '../../../frameworks/geometry/scalar.js';
import { cross, tangent } from '../../../frameworks/geometry/vector.js';
import { nodeFromState, tabulate } from '../../../frameworks/memory/node-table.js';
import { stateWith } from '../cmp/states.js';

export const GRID = { size: 0.3, voxelSize: 0.01, maxNodes: 10_000 };

export function reading(
  location,
  { normal = [0, 0, 1], direction, features = {}, defined = true, ...rest } = {},
) {
  const first = tangent(normal, direction);
  return stateWith({
    location,
    morphologicalFeatures: {
      poseVectors: [normal, first, cross(normal, first)],
      poseFullyDefined: defined,
      onObject: true,
    },
    nonMorphologicalFeatures: features,
    ...rest,
  });
}

/** Readings that face every way, in a cube of `side` metres about the origin. */
export function cloud(count, side, random) {
  return range(count).map(() =>
    reading(
      range(3).map(() => random.uniform(-side / 2, side / 2)),
      {
        normal: random.direction(),
        features: { hsv: [random.next(), random.next(), random.next()] },
      },
    ),
  );
}

export const tableOf = (states) => tabulate(states.map(nodeFromState));
