import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../../../frameworks/geometry/random.js';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { along, distance } from '../../../../frameworks/geometry/vector.js';
import { pose } from '../../geometry/arbitraries.js';
import { painted, posed } from '../shapes.js';
import { ellipsoid } from '../solids.js';
import { firstStep, known, matcherOf, sensed, SHAPES, verdictsOf } from './pools.js';

const STRANGER = posed(ellipsoid([0.15, 0.12, 0.1], 0.3, 130));

it('names a shape and places it, whatever its pose and the order of its readings', () => {
  const trial = (name, objectToBody, first) => {
    const states = posed(SHAPES[name].slice(first, first + 30), objectToBody);
    const verdicts = verdictsOf(matcherOf(known('egg', 'rod', 'ball')), states);
    const step = firstStep(verdicts, 'match');
    expect(step).toBeGreaterThanOrEqual(10);
    const { mostLikely, possibleMatches, confidence } = verdicts[step - 1];
    expect(possibleMatches.map(({ object }) => object)).toEqual([name]);
    expect(confidence).toBe(1);
    // Every symmetry of an ellipsoid leaves its centre where it is.
    expect(distance(mostLikely.objectToBody.position, objectToBody.position)).toBeLessThan(0.002);
  };
  fc.assert(fc.property(fc.constantFrom('egg', 'rod', 'ball'), pose, fc.nat(2000), trial), {
    seed: 7,
    numRuns: 12,
  });
});

it.each([6, 10, 17])('waits for %i readings if told to, and grows surer until then', (count) => {
  const verdicts = verdictsOf(matcherOf(known('ball'), { minReadings: count }), sensed('ball', 20));
  expect(firstStep(verdicts, 'match')).toBe(count);
  expect(verdicts[4].confidence).toBeCloseTo(5 / count);
});

it('settles on neither of two equal models, and is half sure', () => {
  const [egg] = known('egg');
  const verdicts = verdictsOf(matcherOf([egg, { ...egg, name: 'twin' }]), sensed('egg', 40));
  expect(verdicts.filter(({ terminalState }) => terminalState)).toEqual([]);
  expect(verdicts.at(-1).possibleMatches).toHaveLength(2);
  expect(verdicts.at(-1).confidence).toBeCloseTo(0.5, 1);
});

it('holds a match back while the knob could be anywhere, until its patience ends', () => {
  const plain = posed(SHAPES.ball.filter(({ location }) => location[0] < 0.01).slice(0, 40));
  const matcher = matcherOf(known('knobbed'), { posePatience: 35 });
  expect(firstStep(verdictsOf(matcher, plain), 'match')).toBe(35);
  expect(matcher.poseDisputed).toBe(true);
  expect(matcher.verdict().symmetric).toBe(false);
});

it.each([
  ['shape', STRANGER],
  ['colour', painted(sensed('egg', 30), 0.8)],
])('calls an object of another %s unknown, but not before its time', (_, states) => {
  const verdicts = verdictsOf(matcherOf(known('egg'), { unknownAfter: 25 }), states.slice(0, 30));
  expect([firstStep(verdicts, 'match'), firstStep(verdicts, 'no_match')]).toEqual([0, 25]);
  expect(verdicts.at(-1)).toMatchObject({ possibleMatches: [], confidence: 0 });
});

it('waits twice as long among a hundred objects as among ten', () => {
  const [egg] = known('egg');
  const nothing = { from: [0, 0, 0], to: [0, 0, 1] };
  const steps = [10, 100].map((count) => {
    // The copies share a name, and so an index.
    const matcher = matcherOf(Array(count).fill(egg), { unknownAfter: 8 });
    return (
      1 + range(20).findIndex(() => matcher.observe([], nothing) && matcher.verdict().terminalState)
    );
  });
  expect(steps).toEqual([8, 16]);
});

it('knows at once that an empty memory has no match', () => {
  expect(firstStep(verdictsOf(matcherOf([]), sensed('egg', 1)), 'no_match')).toBe(1);
});

it('refuses a match whose errors are larger than it was told to allow', () => {
  const random = new Random(2);
  const rough = sensed('ball', 40).map((state) =>
    state.with({ location: along(state.location, state.normal, random.normal(0.002)) }),
  );
  const stateAt = (maxMisfit) =>
    verdictsOf(matcherOf(known('ball'), { maxMisfit, unknownAfter: 40 }), rough).at(-1);
  // One of the four squared errors is as large as expected, and the rest are nothing.
  expect(stateAt(0.5).terminalState).toBe('match');
  expect(stateAt(0.1).terminalState).toBe('no_match');
});
