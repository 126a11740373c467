import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import {
  best,
  circularDifference,
  clamp,
  mean,
  quantile,
  range,
} from '../../../frameworks/geometry/scalar.js';
import * as V from '../../../frameworks/geometry/vector.js';
import { direction, forAll, number, vector } from './arbitraries.js';
import { expectClose } from './close.js';

test('vector arithmetic agrees with three', () => {
  forAll(vector, vector, number, (a, b, amount) => {
    const [A, B] = [() => new Vector3(...a), new Vector3(...b)];
    expectClose(V.add(a, b), A().add(B));
    expectClose(V.subtract(a, b), A().sub(B));
    expectClose(V.cross(a, b), A().cross(B));
    expectClose(V.along(a, b, amount), A().addScaledVector(B, amount));
    expectClose(V.normalize(a), A().normalize());
    expectClose([V.dot(a, b), V.distance(a, b)], [A().dot(B), A().distanceTo(B)]);
  });
});

test('the zero vector normalises to itself', () => {
  expect(V.normalize(V.ORIGIN)).toEqual([0, 0, 0]);
});

test('angles stay exact near 0 and π', () => {
  expect(V.angleBetween(V.X_AXIS, [1, 1e-10, 0]) / 1e-10).toBeCloseTo(1);
  expect(V.angleBetween(V.X_AXIS, [-3, 0, 0])).toBe(Math.PI);
  expectClose(V.turnTowards(V.X_AXIS, V.Y_AXIS, Math.PI / 6), [Math.sqrt(3) / 2, 0.5, 0]);
});

test('a tangent is a perpendicular unit vector, even when the hint is useless', () => {
  forAll(direction, vector, (normal, hint) => {
    for (const tangent of [V.tangent(normal, hint), V.tangent(normal, normal), V.tangent(normal)]) {
      expectClose([V.length(tangent), V.dot(tangent, normal)], [1, 0]);
    }
  });
  expectClose(V.tangent(V.Z_AXIS, [3, 4, 9]), [0.6, 0.8, 0]);
});

test('bounds skip the extra numbers of a stride', () => {
  const bounds = V.boundsOf([1, 2, 3, 99, -2, 6, 3, -99], 4);
  expect(bounds).toEqual({ min: [-2, 2, 3], max: [1, 6, 3] });
  expect(V.centerOf(bounds)).toEqual([-0.5, 4, 3]);
  expect(V.diagonalOf(bounds)).toBe(5);
  expect(V.vectorAt([0, 1, 2, 3], 1)).toEqual([1, 2, 3]);
});

test('only three finite numbers are a vector', () => {
  expect(V.isVector([1, 2, 3])).toBe(true);
  for (const value of [[1, 2], [1, 2, NaN], [1, 2, '3'], '123', null, new Array(3)]) {
    expect(V.isVector(value)).toBe(false);
  }
});

test('circular differences take the short way round', () => {
  expectClose([circularDifference(0.05, 0.95), circularDifference(0.95, 0.05)], [0.1, -0.1]);
  expect(circularDifference(0.4, 0.1)).toBeCloseTo(0.3);
});

test('summaries of numbers', () => {
  expect([-1, 0.5, 2].map((value) => clamp(value, 0, 1))).toEqual([0, 0.5, 1]);
  expect([0, 0.5, 0.75, 1].map((share) => quantile([10, 2, 1, 4], share))).toEqual([1, 3, 5.5, 10]);
  expect([mean([1, 2, 6]), mean([]), quantile([], 0.5)]).toEqual([3, NaN, NaN]);
  expect(range(3)).toEqual([0, 1, 2]);
});

test('the best item is the first of equals', () => {
  expect(best(['a', 'bb', 'cc'], (word) => word.length)).toBe('bb');
  expect(best(['a', 'b'], () => -Infinity)).toBe('a');
  expect(best([], () => 0)).toBeUndefined();
});
