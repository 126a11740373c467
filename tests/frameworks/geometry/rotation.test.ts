import { Euler, Matrix3, Matrix4, Quaternion, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { compose, invert, transformPoint } from '../../../frameworks/geometry/pose.js';
import * as R from '../../../frameworks/geometry/rotation.js';
import { FORWARD, scale, X_AXIS, Y_AXIS, Z_AXIS } from '../../../frameworks/geometry/vector.js';
import { direction, forAll, number, pose, rotation, vector } from './arbitraries.js';
import { expectClose, expectSameRotation, toThree } from './close.js';

const matrixOf = ({ position, rotation }) =>
  new Matrix4().compose(new Vector3(...position), toThree(rotation), new Vector3(1, 1, 1));

test('products, turned vectors and angles agree with three', () => {
  forAll(rotation, rotation, vector, (a, b, v) => {
    expectSameRotation(R.multiply(a, b), toThree(a).multiply(toThree(b)));
    expectClose(R.rotate(a, v), new Vector3(...v).applyQuaternion(toThree(a)));
    expect(R.rotationBetween(a, b)).toBeCloseTo(toThree(a).angleTo(toThree(b)), 6);
  });
});

test('axis-angle forms agree with three', () => {
  forAll(direction, number, (axis, share) => {
    const expected = new Quaternion().setFromAxisAngle(new Vector3(...axis), 6 * share);
    expectSameRotation(R.aboutAxis(axis, 6 * share), expected);
    expectSameRotation(R.fromRotationVector(scale(axis, 6 * share)), expected);
  });
});

test('matrices are row by row, and convert back, half turns included', () => {
  const check = (q) => {
    const columnMajor = new Matrix3().setFromMatrix4(
      matrixOf({ position: [0, 0, 0], rotation: q }),
    );
    expectClose(R.toMatrix(q), columnMajor.transpose().elements);
    expectSameRotation(R.fromMatrix(R.toMatrix(q)), q);
  };
  forAll(rotation, check);
  for (const axis of [X_AXIS, Y_AXIS, Z_AXIS, [0.6, 0, -0.8]]) check(R.aboutAxis(axis, Math.PI));
});

test('Euler angles turn about the fixed x, y and z in that order', () => {
  forAll(vector, (shares) => {
    const euler = new Euler(...scale(shares, 2 * Math.PI), 'ZYX');
    expectSameRotation(R.fromEuler(scale(shares, 360)), new Quaternion().setFromEuler(euler));
  });
  const known = { w: 0.95154852, x: 0.03813458, y: 0.18930786, z: 0.23929834 };
  expectSameRotation(R.fromEuler([10, 20, 30]), known, 1e-7);
});

test('Euler angles convert back within [0, 360), also in gimbal lock', () => {
  const check = (q) => {
    const angles = R.toEuler(q);
    expect(angles.every((angle) => angle >= 0 && angle < 360)).toBe(true);
    expectSameRotation(R.fromEuler(angles), q, 1e-7);
  };
  forAll(rotation, check);
  for (const y of [90, 270]) check(R.fromEuler([35, y, 110]));
  expectClose(R.toEuler(R.fromEuler([10, -20, 30])), [10, 340, 30]);
});

test('facing a direction leaves the horizon level', () => {
  forAll(direction, (ahead) => {
    expectClose(R.rotate(R.facing(ahead), FORWARD), ahead);
    expect(R.rotate(R.facing(ahead), X_AXIS)[1]).toBeCloseTo(0, 9);
  });
  expect(R.yawAndPitch([-1, 0, 0]).yaw).toBeCloseTo(Math.PI / 2);
});

test('poses compose and invert as their matrices do', () => {
  forAll(pose, pose, vector, (outer, inner, point) => {
    const product = matrixOf(outer).multiply(matrixOf(inner));
    expectClose(matrixOf(compose(outer, inner)).elements, product.elements);
    expectClose(matrixOf(invert(outer)).elements, matrixOf(outer).invert().elements);
    expectClose(transformPoint(outer, point), new Vector3(...point).applyMatrix4(matrixOf(outer)));
  });
});
