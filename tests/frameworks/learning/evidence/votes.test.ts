import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compose, IDENTITY, invert } from '../../../../frameworks/geometry/pose.js';
import { aboutAxis, rotate } from '../../../../frameworks/geometry/rotation.js';
import { toRadians } from '../../../../frameworks/geometry/scalar.js';
import { along, subtract } from '../../../../frameworks/geometry/vector.js';
import { VoteEvidence } from '../../../../frameworks/learning/evidence/vote-evidence.js';
import { direction, forAll, pose, vector } from '../../geometry/arbitraries.js';
import { expectClose } from '../../geometry/close.js';
import { POSE } from '../solids.js';
import { hypothesesOf, indexesOf, known, matcherOf, sensed, verdictsOf } from './pools.js';

const INDEXES = indexesOf(known('egg', 'rod', 'ball'));

const voteOf = (senderId, rows, observations = 20, indexes = INDEXES) => ({
  ...new VoteEvidence(indexes).cast(hypothesesOf(rows), observations),
  senderId,
});

function supportOf(votes, object, objectToBody, place = POSE.position) {
  const receiver = new VoteEvidence(INDEXES);
  for (const vote of votes) receiver.hear([vote]);
  return receiver.support(hypothesesOf([[object, objectToBody]]), 0, place);
}

const shifted = (from, way, metres) => ({ ...from, position: along(from.position, way, metres) });
function turnedAbout(from, point, axis, degrees) {
  const rotation = aboutAxis(axis, toRadians(degrees));
  return compose({ rotation, position: subtract(point, rotate(rotation, point)) }, from);
}

it('casts its own evidence, counted from its best, and names what it has given up', () => {
  const hypotheses = hypothesesOf([
    [1, POSE, 50],
    [0, POSE, 45],
  ]);
  hypotheses.support[1] = -8;
  const { candidates, ruledOut } = new VoteEvidence(INDEXES).cast(hypotheses, 9);
  expect(Object.fromEntries(candidates)).toMatchObject({
    egg: [{ evidence: 0 }],
    rod: [{ evidence: -3 }],
  });
  expectClose(candidates.get('egg')[0].bodyToModel.position, invert(POSE).position);
  expect(ruledOut).toEqual(['ball']);
});

it('holds a pose that is turned alike but lies elsewhere against the receiver', () => {
  forAll(pose, direction, (held, way) => {
    const votes = [voteOf('a', [[0, held]])];
    const at = (metres) => supportOf(votes, 0, shifted(held, way, metres), held.position);
    expect([0.003, 0.03, 1].map(at)).toEqual([0, -6, -6]);
  });
});

it('compares poses where the object was sensed, however far that is from any origin', () => {
  forAll(pose, vector, direction, (held, place, axis) => {
    const votes = [voteOf('a', [[0, held]])];
    const at = (degrees) => supportOf(votes, 0, turnedAbout(held, place, axis, degrees), place);
    expect([10, 14].map(at)).toEqual([0, -6]);
  });
});

it('passes on each neighbour’s doubt, up to a limit, and nothing from one that cannot know', () => {
  const rows = (behind) => [
    [0, POSE, 0],
    [1, POSE, -behind],
  ];
  expect(supportOf([voteOf('a', rows(4)), voteOf('b', rows(3))], 1, POSE)).toBe(-7);
  expect(supportOf([voteOf('a', rows(20))], 1, POSE)).toBe(-10);
  expect(supportOf([voteOf('a', rows(4))], 2, POSE)).toBe(-10);
  expect(supportOf([voteOf('a', rows(4), 20, INDEXES.slice(0, 2))], 2, POSE)).toBe(0);
});

it('counts only each sender’s latest vote, in any order', () => {
  const rows = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(POSE, IDENTITY), fc.nat(30)), {
    minLength: 1,
  });
  forAll(rows, rows, rows, fc.nat(2), (old, first, second, object) => {
    const [a, b] = [voteOf('a', first), voteOf('b', second)];
    const support = supportOf([voteOf('a', old), b, b, a], object, POSE);
    expect(support).toBeCloseTo(supportOf([a], object, POSE) + supportOf([b], object, POSE), 9);
    expect(support).toBeLessThanOrEqual(0);
  });
});

it('pools readings as those of the best informed, and a fifth of the rest', () => {
  const receiver = new VoteEvidence(INDEXES);
  expect(receiver.pooledReadings(5)).toBe(5);
  receiver.hear([voteOf('a', [[0, POSE]], 8), voteOf('b', [[0, POSE]], 5)]);
  expect(receiver.pooledReadings(5)).toBe(10);
});

it('lends a neighbour a pose that it had not found, and never echoes what it heard', () => {
  const states = sensed('egg', 22);
  const [sender, receiver] = [0, 1].map(() => matcherOf(known('egg', 'rod', 'ball')));
  verdictsOf(sender, states.slice(2));
  expect(verdictsOf(receiver, states.slice(0, 2)).at(-1).mostLikely).toBeNull();
  receiver.hear([{ ...sender.vote(), senderId: 'a' }]);
  expect(receiver.verdict().mostLikely.object).toBe('egg');
  expectClose(receiver.verdict().mostLikely.objectToBody.position, POSE.position, 0.002);
  expect(receiver.vote().observations).toBe(2);
});

it('loses evidence to a neighbour that has the object a metre away', () => {
  const evidenceWith = (objectToBody) => {
    const matcher = matcherOf(known('knobbed'));
    verdictsOf(matcher, sensed('knobbed', 30));
    const held = objectToBody(matcher.verdict().mostLikely.objectToBody);
    const candidates = new Map([['knobbed', [{ bodyToModel: invert(held), evidence: 0 }]]]);
    matcher.hear([{ senderId: 'a', candidates, ruledOut: [], observations: 20 }]);
    return matcher.verdict().mostLikely.evidence;
  };
  const loss = evidenceWith((own) => own) - evidenceWith((own) => shifted(own, [1, 0, 0], 1));
  expect(loss).toBeCloseTo(6, 0);
});
