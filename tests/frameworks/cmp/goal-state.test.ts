import { expect, test } from 'vitest';
import { GoalState } from '../../../frameworks/cmp/goal-state.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { expectClose } from '../geometry/close.js';
import { stateWith, UPRIGHT } from './states.js';

const goalWith = (fields = {}) => new GoalState({ senderId: 'goals', ...fields });

test('anything may be left open', () => {
  expect(goalWith()).toMatchObject({
    location: null,
    poseVectors: null,
    confidence: 1,
    senderType: 'GSG',
  });
  expect(goalWith().viewDirection).toBeNull();
});

test.each([
  ['location', { location: [0, 0] }],
  ['poseVectors', { poseVectors: [[0, 0, 0], null, null] }],
  ['poseVectors', { poseVectors: [[0, 0, 1]] }],
  ['confidence', { confidence: 2 }],
  ['senderType', { senderType: 'LM' }],
  ['goalTolerances', { goalTolerances: { location: -1 } }],
  ['goalTolerances', { goalTolerances: {} }],
])('a bad %s is refused by name: %j', (field, fields) => {
  expect(() => goalWith(fields)).toThrow(`GoalState.${field}`);
});

test('a goal is achieved on a surface within its tolerance', () => {
  const goal = goalWith({ location: [1, 2, 3.01], goalTolerances: { location: 0.015 } });
  const offObject = stateWith({ morphologicalFeatures: { ...UPRIGHT, onObject: false } });
  expect(goal.isAchievedBy(stateWith())).toBe(true);
  expect(goal.isAchievedBy(stateWith({ location: [1, 2, 3.03] }))).toBe(false);
  expect(goal.isAchievedBy(offObject)).toBe(false);
  expect(goalWith().isAchievedBy(stateWith())).toBe(true);
});

test('in another frame, what is open stays open', () => {
  const motion = { position: [10, 0, 0], rotation: fromEuler([0, 0, 90]) };
  const seen = goalWith({ location: [1, 0, 0], poseVectors: [[1, 0, 0], null, null] }).transformed(
    motion,
  );
  expectClose(
    [seen.location, seen.viewDirection],
    [
      [10, 1, 0],
      [0, 1, 0],
    ],
  );
  expect(seen.poseVectors.slice(1)).toEqual([null, null]);
  expect(goalWith().transformed(motion)).toEqual(goalWith());
});
