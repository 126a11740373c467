import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { solveSymmetric } from '../../../frameworks/geometry/cholesky.js';
import { transformPoint } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { centroid, fitRigid } from '../../../frameworks/geometry/rigid-fit.js';
import { rotationBetween } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { principalAxes } from '../../../frameworks/geometry/symmetric-eigen.js';
import { add } from '../../../frameworks/geometry/vector.js';
import { forAll, number, pose } from './arbitraries.js';
import { expectClose, expectSameRotation } from './close.js';

test('the symmetric solver agrees with ml-matrix, and reads only the lower triangle', () => {
  forAll(fc.integer({ min: 1, max: 7 }), fc.nat(), (size, seed) => {
    const random = new Random(seed);
    const tall = Matrix.rand(size + 3, size, { random: () => random.normal() });
    const matrix = tall.transpose().mmul(tall);
    const vector = Float64Array.from(range(size), () => random.normal());
    const expected = solve(matrix, Matrix.columnVector([...vector])).to1DArray();
    const lower = matrix.to1DArray().map((entry, at) => (at % size > at / size ? NaN : entry));
    expect(solveSymmetric(Float64Array.from(lower), vector)).toBe(true);
    expectClose(vector, expected, 1e-8);
  });
});

test.each([
  ['singular', [1, 2, 2, 4]],
  ['indefinite', [1, 2, 2, 1]],
  ['negative', [-1, 0, 0, -1]],
  ['zero', [0, 0, 0, 0]],
  ['NaN', [NaN, 0, 0, 1]],
])('the symmetric solver refuses a %s matrix', (_, matrix) => {
  expect(solveSymmetric(Float64Array.from(matrix), Float64Array.of(1, 1))).toBe(false);
});

test('principal axes are eigenvectors', () => {
  forAll(number, number, number, (xx, xy, yy) => {
    const { larger, smaller, angle } = principalAxes(xx, xy, yy);
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    expectClose([xx * c + xy * s, xy * c + yy * s], [larger * c, larger * s]);
    expect(larger + smaller).toBeCloseTo(xx + yy, 9);
    expect(larger).toBeGreaterThanOrEqual(smaller);
  });
});

test('a rigid fit recovers the pose from as few as three points', () => {
  forAll(pose, fc.integer({ min: 3, max: 12 }), (truth, count) => {
    const random = new Random(count);
    const from = range(count).map(() => random.normalVector());
    const fit = fitRigid(
      from,
      from.map((point) => transformPoint(truth, point)),
    );
    expectSameRotation(fit.rotation, truth.rotation);
    expectClose(fit.position, truth.position);
  });
});

test('a rigid fit averages noise out', () => {
  const random = new Random('noisy fit');
  const truth = { position: [1, -2, 3], rotation: random.rotation() };
  const from = range(400).map(() => random.normalVector());
  const to = from.map((point) => add(transformPoint(truth, point), random.normalVector(0.05)));
  const fit = fitRigid(from, to);
  expect(rotationBetween(fit.rotation, truth.rotation)).toBeLessThan(0.01);
  expectClose(fit.position, truth.position, 0.01);
});

test('a rigid fit still maps points that leave the rotation open', () => {
  const [from, to] = [
    [
      [0, 0, 0],
      [2, 0, 0],
    ],
    [
      [1, 1, 1],
      [1, 3, 1],
    ],
  ];
  for (const count of [1, 2]) {
    const fit = fitRigid(from.slice(0, count), to.slice(0, count));
    expectClose(transformPoint(fit, from[count - 1]), to[count - 1]);
  }
  expect(centroid(to)).toEqual([1, 2, 1]);
});
