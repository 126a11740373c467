import fc from 'fast-check';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { expect, it } from 'vitest';
import * as algebra from '../../../frameworks/geometry/pose-algebra.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { expectClose } from './close.js';

const { compose, invert, poseFromMatrix, poseToMatrix, rotate, rotationFromMatrix } = algebra;

const anyPose = fc.nat().map((seed) => {
  const random = new Random(seed);
  return { position: random.normalVector(), rotation: random.rotation() };
});
const inThree = ({ position, rotation: { w, x, y, z } }) =>
  new Matrix4().compose(new Vector3(...position), new Quaternion(x, y, z, w), new Vector3(1, 1, 1));
const rowByRow = (matrix) => matrix.clone().transpose().elements;

it("agrees with three's matrices", () => {
  const check = (a, b, c) => {
    const flat = (pose) => poseToMatrix(pose).flat();
    const product = inThree(a).multiply(inThree(b)).multiply(inThree(c));
    expectClose(flat(compose(a, b, c)), rowByRow(product));
    expectClose(flat(invert(a)), rowByRow(inThree(a).invert()));
    expectClose(flat(poseFromMatrix(Float64Array.from(rowByRow(product)))), rowByRow(product));
    expectClose(flat(poseFromMatrix(poseToMatrix(a))), flat(a));
    const point = () => new Vector3(...b.position);
    expectClose(algebra.transformPoint(a, b.position), point().applyMatrix4(inThree(a)).toArray());
    const turn = inThree(a).invert().multiply(inThree(c)).setPosition(0, 0, 0);
    const rotation = rotationFromMatrix(
      algebra.rotationToMatrix(compose(invert(a.rotation), c.rotation)),
    );
    expectClose(rotate(rotation, b.position), point().applyMatrix4(turn).toArray());
  };
  fc.assert(fc.property(anyPose, anyPose, anyPose, check), { seed: 1 });
});

const POSE = { position: [1, 2, 3], rotation: { w: 1, x: 0, y: 0, z: 0 } };

it('converts Euler angles, from text and from a rounded quaternion too', () => {
  expectClose(algebra.toEuler(algebra.fromEuler(['10', '20', '30'])), [10, 20, 30]);
  expectClose(algebra.toEuler({ w: 0.9, x: 0, y: 0, z: 0 }), [0, 0, 0]);
});

it.each([
  ['compose: argument 2 must be a pose', () => compose(POSE, POSE.rotation)],
  ['pose.position must be three finite', () => invert({ ...POSE, position: [0, NaN, 0] })],
  ['must be a quaternion {w, x, y, z}', () => rotate([1, 0, 0, 0], [0, 0, 1])],
  ['must have length 1', () => rotate({ w: 0, x: 0, y: 0, z: 0 }, [0, 0, 1])],
  ['give 4 rows of 4', () => poseFromMatrix([1, 0, 0, 0, 1, 0, 0, 0, 1])],
  ['give 3 rows of 3', () => rotationFromMatrix(undefined)],
  ['transpose it', () => poseFromMatrix(inThree(POSE).elements)],
  ['scales or shears', () => rotationFromMatrix([2, 0, 0, 0, 1, 0, 0, 0, 1])],
  ['toEuler takes a quaternion', () => algebra.toEuler([0, 0, 0, 1])],
  ["a pose's rotation", () => algebra.toEuler(POSE)],
  ['three angles', () => algebra.fromEuler([0, 90])],
  ['one list', () => algebra.fromEuler(0, 90, 0)],
  ['mirrors', () => rotationFromMatrix([-1, 0, 0, 0, 1, 0, 0, 0, 1])],
])('says "%s"', (message, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
