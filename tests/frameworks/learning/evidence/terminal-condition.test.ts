import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compose, IDENTITY } from '../../../../frameworks/geometry/pose.js';
import { fromEuler } from '../../../../frameworks/geometry/rotation.js';
import { along } from '../../../../frameworks/geometry/vector.js';
import { TerminalCondition } from '../../../../frameworks/learning/evidence/terminal-condition.js';
import { forAll } from '../../geometry/arbitraries.js';
import { expectClose, expectSameRotation } from '../../geometry/close.js';
import { painted } from '../shapes.js';
import { POSE } from '../solids.js';
import { doubted, known, poolOf, sensed } from './pools.js';

const MARGINS = { objectMargin: 10, poseMargin: 5 };
const turned = (...euler) => compose(POSE, { ...IDENTITY, rotation: fromEuler(euler) });
const slid = (...position) => compose(POSE, { ...IDENTITY, position });
const lifted = (states, metres) =>
  states.map((state) => state.with({ location: along(state.location, state.normal, metres) }));

describe('the leader’s standing', () => {
  function against(name, pose, behind) {
    const rows = [
      [0, POSE, 100],
      [0, pose, 100 - behind],
    ];
    const pool = poolOf(known(name), sensed(name, 20), rows);
    const { rivals, symmetric } = new TerminalCondition(pool, MARGINS).standing(true, 1);
    return rivals.length > 0 ? 'disputed' : symmetric ? 'symmetric' : 'clear';
  }

  it('lists the best of each object within the margin, which widens as clarity falls', () => {
    const objects = known('egg', 'rod', 'ball', 'knobbed');
    const entries = fc.array(fc.tuple(fc.nat(3), fc.nat(25)), { maxLength: 12 });
    forAll(entries, fc.constantFrom(1, 0.5), (others, clarity) => {
      const all = [[0, 0], ...others.toSorted((a, b) => a[1] - b[1])];
      const rows = all.map(([object, behind]) => [object, POSE, -behind]);
      const condition = new TerminalCondition(poolOf(objects, [], rows), MARGINS);
      const near = all.filter(([, behind]) => behind * clarity <= 10).map(([object]) => object);
      const firsts = [...new Set(near)].map((object) => near.indexOf(object));
      const standing = condition.standing(true, clarity);
      expect(standing.objects).toEqual(firsts);
      expect(standing.rivals).toEqual(expect.arrayContaining(firsts.slice(1)));
      expect(standing.rivals.filter((h) => all[h][0] === 0)).toEqual([]);
    });
  });

  it('forgives a pose that the shape’s symmetry explains', () => {
    expect(against('egg', turned(0, 180, 0), 0)).toBe('symmetric');
    expect(against('knobbed', turned(70, 0, 0), 0)).toBe('symmetric');
    expect(against('egg', turned(3, 0, 0), 0)).toBe('clear');
  });

  it('asks the object margin of a pose that moves a part, and the pose margin of a near one', () => {
    const moved = [9, 11].map((behind) => against('knobbed', turned(0, 180, 0), behind));
    expect(moved).toEqual(['disputed', 'clear']);
    const near = [4, 6].map((behind) => against('egg', turned(0, 0, 12), behind));
    expect(near).toEqual(['disputed', 'clear']);
  });

  it('counts a pose that is turned alike but lies elsewhere', () => {
    expect(against('rod', slid(0.002, 0, 0), 0)).toBe('clear');
    expect(against('rod', slid(0.03, 0, 0), 0)).toBe('disputed');
    expect(against('rod', slid(1, 0, 0), 0)).toBe('disputed');
  });

  it('takes no shifted pose for a symmetry', () => {
    const shifted = compose(slid(0.007, 0, 0), { ...IDENTITY, rotation: fromEuler([90, 0, 0]) });
    expect(against('ball', shifted, 0)).toBe('disputed');
  });
});

describe('the leader’s fit', () => {
  const BALL = sensed('ball', 50);
  const conditionOf = (states, evidence = 1000, cluttered = false) =>
    new TerminalCondition(poolOf(known('ball'), states, [[0, POSE, evidence]], cluttered), MARGINS);
  const assess = (...given) => conditionOf(...given).assessLeader();

  it('is the mean squared error, in variances, of a height, two tilts and a hue', () => {
    expect(assess(BALL).misfit).toBeLessThan(0.01);
    expect(assess(lifted(BALL, 0.004)).misfit).toBeCloseTo(2 ** 2 / 4, 0);
    expect(assess(painted(BALL, 0.6)).misfit).toBeCloseTo(3 ** 2 / 4, 1);
  });

  it('caps what a stray costs, and lacks a part once strays outnumber holes', () => {
    const withStrays = (count) => [...lifted(BALL.slice(0, count), 0.5), ...BALL.slice(count)];
    expect(assess(withStrays(5))).toMatchObject({ explained: 50, lacksPart: false });
    expect(assess(withStrays(5)).misfit).toBeCloseTo((5 * 20) / (4 * 50), 1);
    expect(assess(withStrays(6)).lacksPart).toBe(true);
    expect(assess(withStrays(20), 1000, true)).toMatchObject({ explained: 30, lacksPart: false });
  });

  it('counts a reading of half confidence as half a reading', () => {
    const off = [...lifted(BALL.slice(0, 4), 0.5), ...lifted(BALL.slice(4, 10), 0.004)];
    const once = assess([...BALL, ...off]);
    const halves = assess([...BALL, ...doubted([...off, ...off], 0.5)]);
    expect(halves).toEqual({ ...once, misfit: expect.closeTo(once.misfit, 9) });
  });

  it('is the less clear the less evidence a reading brings, down to a half', () => {
    const clarities = [200, 120, 10].map((evidence) => assess(BALL, evidence).clarity);
    expectClose(clarities, [1, 0.8, 0.5]);
  });

  it('tells a reading of another colour from one that is off the surface', () => {
    const condition = conditionOf(BALL);
    const states = [BALL, painted(BALL, 0.8), lifted(BALL, 0.02)].map(([state]) => state);
    expect(states.map((state) => condition.explains(state))).toEqual(['fully', 'in shape', 'not']);
  });

  it('reports the object’s pose, and not its inverse', () => {
    const { object, objectToBody } = conditionOf(BALL).recognition(0);
    expect(object).toBe('ball');
    expectClose(objectToBody.position, POSE.position);
    expectSameRotation(objectToBody.rotation, POSE.rotation);
  });
});
