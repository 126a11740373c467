import fc from 'fast-check';
import { expect, it } from 'vitest';
import { UNDECIDED } from '../../../frameworks/cmp/verdict.js';
import { compose, IDENTITY } from '../../../frameworks/geometry/pose.js';
import { aboutAxis, rotate } from '../../../frameworks/geometry/rotation.js';
import { add, along, subtract } from '../../../frameworks/geometry/vector.js';
import { consensus } from '../../../frameworks/monty/consensus.js';
import { direction, forAll, pose, vector } from '../geometry/arbitraries.js';
import { expectClose, expectSameRotation } from '../geometry/close.js';

/** A box of 10 cm. */
const round = (point) => ({
  min: add(point, [-0.05, -0.05, -0.05]),
  max: add(point, [0.05, 0.05, 0.05]),
});
const SENSED = round([0, 0, 0]);

const says = (object, terminalState, confidence, objectToBody = IDENTITY) => ({
  ...UNDECIDED,
  ...{ terminalState, confidence, mostLikely: { object, objectToBody, evidence: 0 } },
});
const UNKNOWN = { ...UNDECIDED, terminalState: 'no_match' };

function expectPose({ mostLikely: { objectToBody } }, { position, rotation }) {
  expectClose(objectToBody.position, position);
  expectSameRotation(objectToBody.rotation, rotation);
}

it('is a match just when enough modules match one object, and no match when all say so', () => {
  const verdict = fc.oneof(
    fc.constantFrom(UNKNOWN, UNDECIDED),
    fc.constantFrom('mug', 'cup').map((object) => says(object, 'match', 1)),
    fc.constantFrom('mug', 'cup').map((object) => says(object, null, 0.9)),
  );
  forAll(
    fc.array(verdict, { minLength: 2, maxLength: 6 }),
    fc.integer({ min: 1, max: 4 }),
    (all, needed) => {
      const matches = (object) =>
        all.filter((each) => each.terminalState === 'match' && each.mostLikely.object === object)
          .length;
      const { terminalState, mostLikely } = consensus(all, needed, SENSED);
      expect(terminalState === 'match').toBe(Math.max(matches('mug'), matches('cup')) >= needed);
      expect(terminalState === 'no_match').toBe(all.every((each) => each === UNKNOWN));
      if (terminalState === 'match')
        expect(matches(mostLikely.object)).toBeGreaterThanOrEqual(needed);
    },
  );
});

it('until then favours what has most confidence, or else most modules', () => {
  const doubters = [says('cup', null, 0.2), says('cup', null, 0.4)];
  expect(consensus([...doubters, says('mug', null, 0.7)], 1, SENSED)).toMatchObject({
    mostLikely: { object: 'mug' },
    confidence: 0.7,
  });
  expect(consensus([says('mug', null, 0.5), ...doubters], 1, SENSED)).toMatchObject({
    mostLikely: { object: 'cup' },
    confidence: expect.closeTo(0.3),
  });
  const blank = ['mug', 'cup', 'cup'].map((object) => says(object, null, 0));
  expect(consensus(blank, 1, SENSED).mostLikely.object).toBe('cup');
});

it('leaves out a pose that is turned alike but lies elsewhere, even the surest module’s', () => {
  forAll(pose, direction, fc.constantFrom(0.1, 1), (truth, way, metres) => {
    const at = (shift, confidence) =>
      says('mug', 'match', confidence, { ...truth, position: along(truth.position, way, shift) });
    const verdicts = [at(metres, 1), at(0.002, 0.9), at(-0.002, 0.9)];
    expectPose(consensus(verdicts, 2, round(truth.position)), truth);
  });
});

it('averages poses where the object was sensed, however far off the model’s origin is', () => {
  forAll(pose, vector, direction, (truth, place, axis) => {
    const turned = (radians) => {
      const rotation = aboutAxis(axis, radians);
      const turn = { rotation, position: subtract(place, rotate(rotation, place)) };
      return says('mug', 'match', 1, compose(turn, truth));
    };
    expectPose(consensus([turned(3), turned(0.1), turned(-0.1)], 2, round(place)), truth);
  });
});
