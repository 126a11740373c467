import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { compose, type Pose } from '../geometry/pose.js';
import { aboutAxis, rotate } from '../geometry/rotation.js';
import { range } from '../geometry/scalar.js';
import { subtract, vectorAt } from '../geometry/vector.js';
import type { SurfaceIndex } from './surface-index.js';
import { LOCATION } from './surfels.js';
import { Hypotheses } from './hypotheses.js';

const turnsByIndex = new WeakMap<SurfaceIndex, readonly Pose[]>();

/**
 * The leader, turned half-way round each principal axis of its model. Most objects nearly fit
 * themselves in one of these ways, and a search can miss such a twin.
 */
export function halfTurns(hypotheses: Hypotheses, index: SurfaceIndex): Hypotheses {
  const turns = turnsByIndex.get(index) ?? turnsOf(index);
  turnsByIndex.set(index, turns);
  const twins = new Hypotheses(turns.length);
  const leader = hypotheses.bodyToModel(0);
  for (const turn of turns) twins.add(hypotheses.objects[0], compose(turn, leader));
  return twins;
}

function turnsOf({ seeds, surfels, center }: SurfaceIndex): Pose[] {
  const offsets = new Matrix(
    Array.from(seeds, (at) => [...subtract(vectorAt(surfels, at + LOCATION), center)]),
  );
  const { eigenvectorMatrix } = new EigenvalueDecomposition(offsets.transpose().mmul(offsets), {
    assumeSymmetric: true,
  });
  return range(3).map((axis) => {
    const rotation = aboutAxis(vectorAt(eigenvectorMatrix.getColumn(axis), 0), Math.PI);
    return { rotation, position: subtract(center, rotate(rotation, center)) };
  });
}
