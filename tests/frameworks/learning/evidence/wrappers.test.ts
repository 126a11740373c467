import { expect, it, vi } from 'vitest';
import { UNDECIDED } from '../../../../frameworks/cmp/verdict.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { withChangeDetection } from '../../../../frameworks/learning/evidence/changing-world.js';
import { withParts } from '../../../../frameworks/learning/evidence/composite-world.js';
import { defaultMatcher } from '../../../../frameworks/learning/evidence/default-matcher.js';
import { known, OPTIONS, sensed, verdictsOf } from './pools.js';

const OBJECTS = known('egg', 'rod', 'ball');
const leaderOf = (matcher) => [...matcher.evidenceByObject()].sort((a, b) => b[1] - a[1])[0][0];

it.each([withChangeDetection, withParts])('%o shows the hypotheses and all evidence', (wrap) => {
  const [plain, wrapped] = [(create) => create, wrap].map((each) => {
    const matcher = each(defaultMatcher(OPTIONS))(OBJECTS, new Random(1));
    verdictsOf(matcher, sensed('egg', 8));
    return { hypotheses: matcher.hypotheses(), evidence: matcher.evidenceByObject() };
  });
  expect(plain.hypotheses.length).toBeGreaterThan(1);
  expect(plain.evidence.size).toBe(3);
  expect(wrapped).toEqual(plain);
});

it('shows those of the new object after a swap', () => {
  const matcher = withChangeDetection(defaultMatcher(OPTIONS))(OBJECTS, new Random(1));
  verdictsOf(matcher, sensed('egg', 40));
  expect(leaderOf(matcher)).toBe('egg');
  verdictsOf(matcher, sensed('rod', 15));
  expect([leaderOf(matcher), matcher.hypotheses()[0].object]).toEqual(['rod', 'rod']);
});

it('hands a matcher all its input, and has just the optional methods that it has', () => {
  const inner = { observe: vi.fn(() => true), verdict: () => UNDECIDED, underSensor: () => 'part' };
  const matcher = withChangeDetection(() => inner)([], new Random(1));
  matcher.observe('states', 'empty', 'view');
  expect(inner.observe).toHaveBeenCalledWith('states', 'empty', 'view');
  expect([matcher.underSensor(), matcher.hypotheses]).toEqual(['part', undefined]);
});
