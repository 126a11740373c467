import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { along, distance } from '../../../../frameworks/geometry/vector.js';
import { SearchScheduler } from '../../../../frameworks/learning/evidence/search-scheduler.js';
import { Hypotheses } from '../../../../frameworks/registration/hypotheses.js';
import { PoseSearch } from '../../../../frameworks/registration/pose-search.js';
import { invert } from '../../../../frameworks/geometry/pose.js';
import { POSE } from '../solids.js';
import { doubted, known, poolOf, sensed } from './pools.js';

afterEach(() => vi.restoreAllMocks());

const EGG = sensed('egg', 100);
const TRUTH = [[0, POSE]];
const stray = (state) => state.with({ location: along(state.location, state.normal, 0.5) });

/** Steps a scheduler whose searches find nothing, and notes them. A null is a step without a reading. */
function schedule(pool, states) {
  const searches = [];
  let step = 0;
  vi.spyOn(PoseSearch.prototype, 'search').mockImplementation((_, objects, puzzling, depth) => {
    searches.push({ step, objects, puzzling, poses: depth.posesPerObject });
    return new Hypotheses(0);
  });
  const scheduler = new SearchScheduler(pool);
  for (const state of states) {
    step++;
    if (state) pool.addReading(state);
    scheduler.update();
  }
  return { scheduler, searches, steps: searches.map((search) => search.step) };
}

it('searches from the fourth reading, ever less often and more widely while nothing fits', () => {
  const { steps, searches } = schedule(poolOf(Array(12).fill(known('egg')[0])), EGG.slice(0, 25));
  expect(steps).toEqual([4, 5, 7, 10, 14, 19, 25]);
  expect(searches.map(({ objects }) => objects.length)).toEqual([4, 7, 10, 12, 12, 12, 12]);
  expect(searches[0].poses).toBeLessThan(searches[1].poses);
});

it('searches only each time that the episode doubles while the leader predicts', () => {
  expect(schedule(poolOf(known('egg'), [], TRUTH), EGG).steps).toEqual([20, 40, 80]);
});

it('searches at once when a reading surprises the leader, and starts from that reading', () => {
  const states = EGG.slice(0, 25).with(7, stray(EGG[7]));
  const { searches } = schedule(poolOf(known('egg'), [], TRUTH), states);
  expect(searches).toMatchObject([{ step: 8, puzzling: [7] }]);
});

it('searches when new readings bring no evidence, but not when there are none', () => {
  const faint = doubted(EGG.slice(0, 16), 0.01);
  expect(schedule(poolOf(known('egg'), [], TRUTH), faint).steps).toEqual([5, 10, 15]);
  const idle = [...faint.slice(0, 5), ...Array(15).fill(null)];
  expect(schedule(poolOf(known('egg'), [], TRUTH), idle).steps).toEqual([5]);
});

it('searches the likeliest objects of one that is alone, and all in clutter', () => {
  const objects = [...Array(8).fill(known('ball')[0]), ...known('rod')];
  const first = (cluttered) =>
    schedule(poolOf(objects, [], [], cluttered), sensed('rod', 4)).searches[0].objects;
  expect(first(false)[0]).toBe(8);
  expect(first(false).length).toBeLessThanOrEqual(4);
  expect(first(true)).toEqual(range(9));
});

it('never lets searches grow faster than the root of the steps, or stop', () => {
  const kinds = fc.array(fc.constantFrom('fits', 'stray', 'none'), {
    minLength: 90,
    maxLength: 90,
  });
  const trial = (steps) => {
    const rest = steps.map((kind, at) => ({ fits: EGG[at], stray: stray(EGG[at]) })[kind]);
    const searched = schedule(poolOf(known('egg'), [], TRUTH), [...EGG.slice(-4), ...rest]).steps;
    searched.forEach((step, at) => {
      const last = searched[at - 1] ?? 0;
      expect(step - last).toBeGreaterThanOrEqual(at);
      expect(step - last).toBeLessThanOrEqual(Math.max(20, last));
    });
    expect(searched.at(-1)).toBeGreaterThan(94 / 2);
  };
  fc.assert(fc.property(kinds, trial), { seed: 7, numRuns: 20 });
});

it('before a match searches the contenders deeply, and before giving up, every object', () => {
  const objects = known('egg', 'rod', 'ball');
  const { scheduler, searches } = schedule(poolOf(objects, [], TRUTH), EGG.slice(0, 22));
  const [routine] = searches.splice(0);
  expect(scheduler.doubleCheck(false)).toBe(true);
  expect(searches).toMatchObject([{ objects: [0] }]);
  expect(searches.pop().poses).toBeGreaterThan(routine.poses);
  scheduler.doubleCheck(true);
  expect(searches[0].objects.toSorted()).toEqual([0, 1, 2]);
});

it('before a match repeats a search that is stale, and tries the leader’s half turns', () => {
  const pool = poolOf(known('egg'), [], TRUTH);
  const { scheduler, searches } = schedule(pool, EGG.slice(0, 30));
  scheduler.doubleCheck(false);
  expect(searches.map(({ step }) => step)).toEqual([20, 30, 30]);
  const centres = range(pool.hypotheses.count).map((h) => invert(pool.hypotheses.bodyToModel(h)));
  expect(centres).toHaveLength(4);
  for (const { position } of centres) expect(distance(position, POSE.position)).toBeLessThan(0.002);
});

it('surveys every object without disturbing the hypotheses', () => {
  const pool = poolOf(known('rod', 'egg', 'ball'), EGG.slice(0, 15));
  const evidence = new SearchScheduler(pool).survey();
  expect([...evidence.keys()]).toEqual(['rod', 'egg', 'ball']);
  expect(evidence.get('egg')).toBeGreaterThan(
    Math.max(evidence.get('rod'), evidence.get('ball')) + 20,
  );
  expect(pool.hypotheses.count).toBe(0);
});
