import { describe, expect, it } from 'vitest';
import { salienceSchema } from '../../../configs/module-schemas.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { distance } from '../../../frameworks/geometry/vector.js';
import { getGoodView } from '../../../frameworks/motor/positioning.js';
import { ReturnInhibition } from '../../../frameworks/motor/salience/return-inhibition.js';
import {
  contrastSalience,
  uniformSalience,
} from '../../../frameworks/motor/salience/salience-maps.js';
import { SaliencePolicy } from '../../../frameworks/motor/salience/salience-policy.js';
import { block, PATCH, shareOf, STEERING, World } from './world.js';

const DEFAULTS = salienceSchema.parse({});
const PLATE = block(0.06, 0.06, 0.01);

const policyWith = (options = {}) =>
  new SaliencePolicy({
    ...{ ...DEFAULTS, patch: PATCH, viewFinderId: 'finder', reach: 0.25, map: uniformSalience },
    positioning: getGoodView({ ...STEERING, goodViewShare: 0.5, farthest: 0.2 }),
    random: new Random(1),
    ...options,
  });

describe('the salience policy', () => {
  const fixations = (options) =>
    new World('distant', PLATE, [0, 0, 0.08]).run(policyWith(options), 80);
  /** The share that come within 8 mm of one of the five before. */
  const returns = (steps) =>
    shareOf(steps, ({ hit }, at) =>
      steps
        .slice(Math.max(0, at - 5), at)
        .some((past) => distance(past.hit.point, hit.point) < 0.008),
    );

  it('lands on the object at every step, and keeps away from where it has just been', () => {
    const steps = fixations({});
    expect(steps.every(({ onObject, motorOnly }) => onObject && !motorOnly)).toBe(true);
    expect(returns(steps)).toBeLessThan(0.03);
    expect(returns(fixations({ inhibition: 0 }))).toBeGreaterThan(0.15);
  });

  it('centres the most salient pixel in one step', () => {
    // Row 25, column 40 of a 90° view, 75 mm from the plate.
    const map = (_, onObject) =>
      Float32Array.from(onObject, (_, pixel) => Number(pixel === 25 * 64 + 40));
    const { hit } = new World('distant', PLATE, [0, 0, 0.08]).step(policyWith({ map }));
    expect(distance(hit.point, [(8.5 / 32) * 0.075, (6.5 / 32) * 0.075, 0.005])).toBeLessThan(1e-5);
  });

  it('approaches an object that is out of reach, learning nothing on the way', () => {
    const steps = new World('distant', PLATE, [0.05, 0, 0.5]).run(policyWith(), 12);
    expect(steps[0].motorOnly).toBe(true);
    expect(steps.at(-1).hit.distance).toBeLessThan(0.25);
  });
});

it('halves inhibition with each half-life and half-distance, and ends it at the radius', () => {
  const inhibition = new ReturnInhibition(DEFAULTS);
  const wait = (steps) => range(steps).forEach(() => inhibition.step([]));
  inhibition.step([[0, 0, 0]]);
  expect([0, 0.01, 0.021].map((x) => inhibition.at([x, 0, 0]))).toEqual([1, 0.5, 0]);
  wait(10);
  expect(inhibition.at([0, 0.01, 0])).toBeCloseTo(0.25, 9);
  wait(24);
  expect(inhibition.at([0, 0, 0])).toBe(0);
});

it('finds contrast at a red spot as bright as the green round it, and none at the outline', () => {
  const within = (pixel, column, row, radius) =>
    Math.hypot((pixel % 64) - column, (pixel >> 6) - row) < radius;
  const onObject = Uint8Array.from(range(4096), (pixel) => Number(within(pixel, 32, 32, 25)));
  const color = (pixel) => (within(pixel, 42, 30, 3) ? [200, 0, 0] : [0, 200 * onObject[pixel], 0]);
  const salience = contrastSalience({ camera: { width: 64, height: 64 }, color }, onObject);
  expect(within(salience.indexOf(1), 42, 30, 3)).toBe(true);
  expect(salience[32 * 64 + 8]).toBeLessThan(1e-4);
});
