import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { compose } from '../geometry/pose.js';
import { aboutAxis, rotate } from '../geometry/rotation.js';
import { range } from '../geometry/scalar.js';
import { subtract, vectorAt, type Vec3 } from '../geometry/vector.js';
import { Hypotheses } from './hypotheses.js';
import type { SurfaceIndex } from './surface-index.js';
import { LOCATION } from './surfels.js';

const axesByIndex = new WeakMap<SurfaceIndex, readonly Vec3[]>();

/**
 * The leader, turned about each principal axis of its model. Most objects nearly fit themselves in
 * one of these ways, and a search can miss such a twin.
 * @param steps to a whole turn: 2 gives the half-turns
 */
export function spins(hypotheses: Hypotheses, index: SurfaceIndex, steps: number): Hypotheses {
  const axes = axesByIndex.get(index) ?? principalAxes(index);
  axesByIndex.set(index, axes);
  const twins = new Hypotheses(axes.length * (steps - 1));
  const leader = hypotheses.bodyToModel(0);
  for (const axis of axes) {
    for (let step = 1; step < steps; step++) {
      const rotation = aboutAxis(axis, (2 * Math.PI * step) / steps);
      const position = subtract(index.center, rotate(rotation, index.center));
      twins.add(hypotheses.objects[0], compose({ rotation, position }, leader));
    }
  }
  return twins;
}

function principalAxes({ seeds, surfels, center }: SurfaceIndex): Vec3[] {
  const offsets = new Matrix(
    Array.from(seeds, (at) => [...subtract(vectorAt(surfels, at + LOCATION), center)]),
  );
  const { eigenvectorMatrix } = new EigenvalueDecomposition(offsets.transpose().mmul(offsets), {
    assumeSymmetric: true,
  });
  return range(3).map((axis) => vectorAt(eigenvectorMatrix.getColumn(axis), 0));
}
