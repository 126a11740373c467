import { expect, test } from 'vitest';
import { pointPairFeature } from '../../../frameworks/cmp/point-pair.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { forAll, pose } from '../geometry/arbitraries.js';
import { expectClose } from '../geometry/close.js';
import { stateWith, UPRIGHT } from './states.js';

test.each([
  ['location', { location: [1, 2] }],
  ['location', { location: [1, 2, NaN] }],
  ['confidence', { confidence: 1.1 }],
  ['confidence', { confidence: NaN }],
  ['useState', { useState: 1 }],
  ['senderId', { senderId: '' }],
  ['senderType', { senderType: 'GSG' }],
  ['poseVectors', { morphologicalFeatures: undefined }],
  ['poseVectors', { morphologicalFeatures: { ...UPRIGHT, poseVectors: [[0, 0, 1]] } }],
  ['poseFullyDefined', { morphologicalFeatures: { ...UPRIGHT, poseFullyDefined: 1 } }],
  ['nonMorphologicalFeatures', { nonMorphologicalFeatures: null }],
  ['nonMorphologicalFeatures', { nonMorphologicalFeatures: { hsv: [0, Infinity, 0] } }],
  ['displacement', { displacement: [1] }],
])('a bad %s is refused by name: %j', (field, changes) => {
  expect(() => stateWith(changes)).toThrow(new RegExp(`^State\\.\\S*${field}`));
});

test('features of both kinds are found by name', () => {
  const state = stateWith();
  expect(state.feature('meanDepth')).toBe(0.2);
  expect(state.feature('poseFullyDefined')).toBe(true);
  expect(() => state.feature('hsw')).toThrow('Did you mean "hsv"?');
  expect(() => state.feature('toString')).toThrow(RangeError);
});

test('only a sensor module reports a surface', () => {
  const state = stateWith();
  expect([state.normal, ...state.curvatureDirections]).toEqual(UPRIGHT.poseVectors);
  expect(() => state.with({ senderType: 'LM' }).normal).toThrow('has no normal');
  expect(() => state.with({ senderType: 'LM' }).curvatureDirections).toThrow(TypeError);
});

test('changes make a new, validated State', () => {
  const state = stateWith();
  expect(state.withDisplacement([0, 1, 0], [1, 2])).toMatchObject({
    ...state,
    displacement: [0, 1, 0],
    ppf: [1, 2],
  });
  expect(state.displacement).toBeUndefined();
  expect(() => state.with({ confidence: -1 })).toThrow(TypeError);
});

test('in another frame, places move, directions only turn, and the rest stays', () => {
  const state = stateWith({ displacement: [1, 0, 0] });
  const seen = state.transformed({ position: [10, 0, 0], rotation: fromEuler([0, 0, 90]) });
  expectClose(seen.location, [8, 1, 3]);
  expectClose(seen.displacement, [0, 1, 0]);
  expectClose(seen.poseVectors, [
    [0, 0, 1],
    [0, 1, 0],
    [-1, 0, 0],
  ]);
  expect(seen.nonMorphologicalFeatures).toEqual(state.nonMorphologicalFeatures);
});

test('a point-pair feature is a distance and three angles that no rigid motion changes', () => {
  const from = stateWith({ location: [0, 0, 0] });
  const to = from.transformed({ position: [2, 0, 0], rotation: fromEuler([0, 30, 0]) });
  const expected = [2, Math.PI / 2, Math.PI / 3, Math.PI / 6];
  forAll(pose, (motion) => {
    expectClose(pointPairFeature(from.transformed(motion), to.transformed(motion)), expected);
  });
});
