import { describe, expect, it, vi } from 'vitest';
import { OBJECT_ID, plainObjectId } from '../../../../frameworks/cmp/object-id.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { along } from '../../../../frameworks/geometry/vector.js';
import { withParts } from '../../../../frameworks/learning/evidence/composite-world.js';
import { Inquiry } from '../../../../frameworks/learning/evidence/inquiry.js';
import { SearchScheduler } from '../../../../frameworks/learning/evidence/search-scheduler.js';
import { PoseSearch } from '../../../../frameworks/registration/pose-search.js';
import { tableOf } from '../../memory/readings.js';
import { objectsOf, painted, posed } from '../shapes.js';
import { POSE } from '../solids.js';
import { known, matcherOf, poolOf, sensed, SHAPES, verdictsOf } from './pools.js';

const [GREEN, BLEND] = [0.3, 0.8];

const naming = (object, states) =>
  states.map((state) =>
    state.with({
      nonMorphologicalFeatures: { [OBJECT_ID]: plainObjectId(object) },
      ...{ senderId: 'LM_0', senderType: 'LM' },
    }),
  );

/** A model of the egg, on all of which a lower module named one part. */
const whole = (name, part) => ({
  name,
  channels: new Map([...known('egg')[0].channels, ['LM_0', tableOf(naming(part, SHAPES.egg))]]),
});

describe('a module that knows parts', () => {
  it('names the true part though its first reading was a blend that only another has', () => {
    const objects = objectsOf({ green: SHAPES.egg, other: painted(SHAPES.egg, BLEND) });
    const [first, ...rest] = sensed('egg', 12);
    const states = [...painted([first], BLEND), ...rest];
    const create = () => matcherOf(objects, { cluttered: true });
    expect(verdictsOf(create(), states).at(-1).mostLikely?.object).not.toBe('green');
    const inquiry = new Inquiry(create, first.location);
    for (const state of states) inquiry.observe([state], undefined);
    expect(inquiry.matcher.verdict().mostLikely.object).toBe('green');
  });

  it('inquires into a mark on a part that it has recognised twice', () => {
    const half = SHAPES.egg.filter(({ location }) => location[0] < 0.02);
    const rest = SHAPES.egg.filter(({ location }) => location[0] > 0.04);
    // The half is found first, and the whole egg only when readings come from beyond it.
    const libraries = [objectsOf({ half }), known('egg'), known('ball')];
    const create = vi.fn(() => matcherOf(libraries.shift(), { cluttered: true, posePatience: 10 }));
    const matcher = withParts(create)([], new Random(1));
    verdictsOf(matcher, posed([...half.slice(0, 20), ...rest.slice(0, 20)], POSE));
    expect(matcher.underSensor().object).toBe('egg');
    verdictsOf(matcher, painted(posed(half.slice(0, 1), POSE), BLEND));
    expect(create).toHaveBeenCalledTimes(3);
  });
});

describe('a module above it', () => {
  const evidenceAt = (object, metres) => {
    const states = sensed('egg', 1).map((state) =>
      state.with({ location: along(state.location, state.poseVectors[0], metres) }),
    );
    const pool = poolOf([object], states, [[0, POSE]]);
    pool.assess(pool.hypotheses, 0, 0);
    return pool.hypotheses.evidence[0];
  };

  it('rates all close fits alike, and a poor one lower', () => {
    const [plain, starred] = [known('egg')[0], whole('starred', 'star')];
    expect(evidenceAt(plain, 0.001)).toBeLessThan(evidenceAt(plain, 0));
    expect(evidenceAt(starred, 0.001)).toBe(evidenceAt(starred, 0));
    expect(evidenceAt(starred, 0.01)).toBeLessThan(evidenceAt(starred, 0));
  });

  it('searches every whole that has the named part before it decides', () => {
    const objects = [whole('a', 'star'), whole('b', 'moon'), whole('c', 'star')];
    const pool = poolOf(objects, sensed('egg', 8), [[0, POSE]]);
    pool.parts.add(naming('star', sensed('egg', 1))[0]);
    const search = vi.spyOn(PoseSearch.prototype, 'search');
    new SearchScheduler(pool).doubleCheck(false);
    expect(search.mock.lastCall[1]).toEqual([0, 2]);
    search.mockRestore();
  });

  it.each([
    [GREEN, 0],
    [BLEND, 1],
  ])('after a reading of hue %d, searches %d times more', (hue, searches) => {
    const matcher = matcherOf([whole('starred', 'star')], { minReadings: 50 });
    const states = sensed('egg', 8);
    for (const state of states.slice(0, 7)) matcher.observe([state, ...naming('star', [state])]);
    const search = vi.spyOn(PoseSearch.prototype, 'search');
    matcher.observe(painted(states.slice(7), hue));
    expect(search).toHaveBeenCalledTimes(searches);
    search.mockRestore();
  });
});
