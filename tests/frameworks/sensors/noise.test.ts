import { expect, test } from 'vitest';
import { Random } from '../../../frameworks/geometry/random.js';
import { range, toDegrees } from '../../../frameworks/geometry/scalar.js';
import { cross } from '../../../frameworks/geometry/vector.js';
import { BENCHMARK_NOISE, withNoise } from '../../../frameworks/sensors/noise.js';
import { stateWith, UPRIGHT } from '../cmp/states.js';
import { expectClose } from '../geometry/close.js';
import { average, correlation, deviation, shareOf } from '../geometry/statistics.js';
import { SENSING } from './scenes.js';

const CLEAN = stateWith({
  nonMorphologicalFeatures: {
    hsv: [0, 1, 0.5],
    principalCurvatures: [5, -5],
    principalCurvaturesLog: [1, -1],
    meanDepth: 0.2,
  },
});

function sample(state, noise, count, context = SENSING) {
  const module = withNoise({ id: 'patch', step: () => state }, noise, new Random('noise'));
  return range(count).map(() => module.step(undefined, context));
}

const states = sample(CLEAN, BENCHMARK_NOISE, 10_000);

test.each([
  ['x', (state) => state.location[0], 1, 0.002],
  ['y', (state) => state.location[1], 2, 0.002],
  ['z', (state) => state.location[2], 3, 0.002],
  ['the tilt about x', (state) => toDegrees(state.normal[1]), 0, 2],
  ['the tilt about y', (state) => toDegrees(state.normal[0]), 0, 2],
  ['the spin about z', (state) => toDegrees(state.poseVectors[1][1]), 0, 2],
  ['saturation, unbounded', (state) => state.feature('hsv')[1], 1, 0.1],
  ['value', (state) => state.feature('hsv')[2], 0.5, 0.1],
  ['log curvature', (state) => state.feature('principalCurvaturesLog')[1], -1, 0.1],
])('benchmark noise on %s has its deviation and no bias', (_, read, mean, sigma) => {
  const values = states.map(read);
  expectClose([average(values), deviation(values)], [mean, sigma], 0.04 * sigma);
});

test('components are independent', () => {
  const [x, y] = [0, 1].map((axis) => states.map((state) => state.location[axis]));
  expect(Math.abs(correlation(x, y))).toBeLessThan(0.04);
});

test('hue is clamped, not wrapped', () => {
  const hues = states.map((state) => state.feature('hsv')[0]);
  expectClose(
    [shareOf(hues, (hue) => hue === 0), shareOf(hues, (hue) => hue > 0.6)],
    [0.5, 0],
    0.02,
  );
});

test('one State in a hundred has its definedness flipped', () => {
  expectClose([shareOf(states, (state) => !state.feature('poseFullyDefined'))], [0.01], 0.003);
});

test('pose vectors turn together, and other features stay clean', () => {
  for (const state of states.slice(0, 20)) {
    expectClose(cross(state.poseVectors[0], state.poseVectors[1]), state.poseVectors[2]);
    expect(state.feature('principalCurvatures')).toEqual([5, -5]);
  }
  expect(CLEAN.feature('hsv')).toEqual([0, 1, 0.5]);
});

test('any feature can be named, and absent ones are skipped', () => {
  const noisy = sample(CLEAN, { features: { meanDepth: 0.01, rgba: 3 } }, 2000);
  expect(deviation(noisy.map((state) => state.feature('meanDepth')))).toBeCloseTo(0.01, 3);
  expect(noisy[0].nonMorphologicalFeatures).not.toHaveProperty('rgba');
  expectClose([noisy[0].location, noisy[0].poseVectors], [CLEAN.location, CLEAN.poseVectors], 0);
});

test('motor-only States are disturbed alike, and off-object ones not at all', () => {
  const unused = CLEAN.with({ useState: false });
  const [steering] = sample(unused, BENCHMARK_NOISE, 1, { motorOnly: true, attending: false });
  expect(steering).toEqual(states[0].with({ useState: false }));
  const off = unused.with({ morphologicalFeatures: { ...UPRIGHT, onObject: false } });
  expect(sample(off, BENCHMARK_NOISE, 1)[0]).toBe(off);
});
