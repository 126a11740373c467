import { expect, it } from 'vitest';
import { Random } from '../../../../frameworks/geometry/random.js';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { along, distance } from '../../../../frameworks/geometry/vector.js';
import { DefaultMatcher } from '../../../../frameworks/learning/evidence/default-matcher.js';
import { DEFAULT_TERMINAL_CONDITION } from '../../../../frameworks/learning/evidence/defaults.js';
import { tableOf } from '../../memory/readings.js';
import { ellipsoid, ERRORS } from '../solids.js';

const ROD = ellipsoid([0.12, 0.02, 0.02]);
const TIP = ROD.filter(({ location }) => location[0] > 0.09);

function matcherAfter(states, seed = 1) {
  const objects = [{ name: 'rod', channels: new Map([['patch', tableOf(ROD)]]) }];
  const options = { ...DEFAULT_TERMINAL_CONDITION, errors: ERRORS, posePatience: 0 };
  const matcher = new DefaultMatcher(objects, options, new Random(seed));
  for (const state of states) matcher.observe([state]);
  return matcher;
}

it('names no match from one end of an object, until it has the other or has waited', () => {
  const matcher = matcherAfter(TIP.slice(0, 20));
  expect(matcher.verdict()).toMatchObject({ terminalState: null, mostLikely: { object: 'rod' } });
  matcher.observe([ROD.find(({ location }) => location[0] < -0.09)]);
  expect(matcher.verdict().terminalState).toBe('match');
  expect(matcherAfter(TIP.slice(0, 30)).verdict().terminalState).toBe('match');
});

it.each(range(5))('sends the sensor less far after a guess finds nothing (seed %i)', (seed) => {
  const sensed = TIP.slice(0, 4);
  const matcher = matcherAfter(sensed, seed);
  const leap = ({ location }) =>
    Math.min(...sensed.map((each) => distance(each.location, location)));
  const first = matcher.nextTarget();
  // The line stops well short of the surface, so it refutes no hypothesis.
  const at = (metres) => along(first.location, first.normal, metres);
  matcher.observe([], { from: at(0.3), to: at(0.29) });
  expect(leap(matcher.nextTarget())).toBeLessThan(0.7 * leap(first));
});
