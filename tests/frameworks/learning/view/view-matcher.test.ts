import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellsOf, ROLE } from '../../../../frameworks/cmp/scene-view.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { rotate } from '../../../../frameworks/geometry/rotation.js';
import { distance, vectorAt } from '../../../../frameworks/geometry/vector.js';
import { ViewMatcher } from '../../../../frameworks/learning/view/view-matcher.js';
import { rgbToHsv } from '../../../../frameworks/sensors/color.js';
import { reading } from '../../memory/readings.js';
import { ballModel, ballView, BLUE, HALVED, RED } from './ball-view.js';

const READINGS = 40;
const objects = Object.entries({
  red: ballModel(RED),
  blue: ballModel(BLUE),
  halved: ballModel(HALVED),
  large: ballModel(RED, 0.065),
}).map(([name, nodes]) => ({ name, channels: new Map([['patch', nodes]]) }));
/** One side of the halved ball looks like either of these. */
const plain = objects.slice(0, 2);
const matcherOf = (known = objects) =>
  new ViewMatcher(known, { readings: READINGS, leastScore: 0.25 });

function show(matcher, view, { random = new Random(1), count = READINGS, confidence = 1 } = {}) {
  const cells = cellsOf(view, ROLE.object);
  for (let step = 0; step < count; step++) {
    const at = 3 * random.pick(cells);
    const state = reading(vectorAt(view.locations, at), {
      normal: vectorAt(view.normals, at),
      features: { hsv: rgbToHsv(vectorAt(view.colors, at)) },
    });
    matcher.observe([state.with({ confidence })], undefined, view);
  }
  return matcher.verdict();
}

it('names a ball by its size and markings, and finds where it is and how it is turned', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const random = new Random(seed);
    const center = [
      random.uniform(-0.03, 0.03),
      random.uniform(-0.03, 0.03),
      random.uniform(-0.7, -0.5),
    ];
    const { mostLikely, terminalState } = show(matcherOf(), ballView(HALVED, { center }), {
      random,
    });
    expect([terminalState, mostLikely.object]).toEqual(['match', 'halved']);
    expect(distance(mostLikely.objectToBody.position, center)).toBeLessThan(0.001);
    expect(rotate(mostLikely.objectToBody.rotation, [1, 0, 0])[0]).toBeGreaterThan(0.95);
  });
  fc.assert(property, { seed: 3, numRuns: 4 });
});

it('calls a ball unknown if each known one is of another size or colour', () => {
  const known = objects.filter(({ name }) => name === 'blue' || name === 'large');
  expect(show(matcherOf(known), ballView(RED))).toMatchObject({
    terminalState: 'no_match',
    confidence: 0,
  });
});

it('waits for its readings, of which those without confidence are none', () => {
  const [matcher, view] = [matcherOf(plain), ballView()];
  expect(show(matcher, view, { count: READINGS - 1 }).terminalState).toBeNull();
  expect(show(matcher, view, { confidence: 0 }).terminalState).toBeNull();
  expect(show(matcher, view, { count: 1 }).mostLikely.object).toBe('red');
});

it('answers for each frame that its steps bring', () => {
  const matcher = matcherOf(plain);
  expect(show(matcher, ballView(RED)).mostLikely.object).toBe('red');
  expect(show(matcher, ballView(BLUE)).mostLikely.object).toBe('blue');
});

it('names nothing from a speck', () => {
  const speck = ballView(RED, { roleOf: ([, , z]) => (z > 0.996 ? ROLE.object : ROLE.other) });
  expect(cellsOf(speck, ROLE.object).length).toBeGreaterThan(8);
  expect(show(matcherOf(), speck).terminalState).toBe('no_match');
});
