import { expect, test } from 'vitest';
import { Random } from '../../../frameworks/geometry/random.js';
import { NO_ROTATION, rotationBetween } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { expectClose } from './close.js';
import { average, correlation, deviation, shareOf } from './statistics.js';

const COUNT = 20_000;
const draws = (random, draw = () => random.next()) => range(COUNT).map(() => draw(random));

test('a stream depends on its path alone', () => {
  const parent = new Random(42);
  const first = parent.next();
  expect(draws(parent.fork(3, 'noise'))).toEqual(draws(new Random(42, 3, 'noise')));
  expect([first, parent.next()]).toEqual(draws(new Random(42)).slice(0, 2));
});

test('similar paths give uncorrelated streams', () => {
  const paths = [[1], [2], ['1'], [1, 2], [2, 1], [12], [1, 'a'], [1, 'b']];
  const streams = paths.map((path) => draws(new Random(...path)));
  streams.forEach((stream, index) => {
    for (const other of streams.slice(0, index)) {
      expect(Math.abs(correlation(stream, other))).toBeLessThan(0.03);
    }
  });
});

test.each([
  ['one stream', () => draws(new Random('uniform'))],
  ['the starts of consecutive episodes', () => range(COUNT).map((n) => new Random(42, n).next())],
])('the numbers of %s are uniform and independent', (_, make) => {
  const values = make();
  expect(values.every((value) => value >= 0 && value < 1)).toBe(true);
  const tenths = range(10).map((bin) => shareOf(values, (value) => Math.floor(value * 10) === bin));
  expectClose(tenths, Array(10).fill(0.1), 0.008);
  expect(Math.abs(correlation(values.slice(1), values.slice(0, -1)))).toBeLessThan(0.03);
});

test('normal draws have Gaussian moments and tails', () => {
  const values = draws(new Random('normal'), (random) => random.normal(2));
  expectClose([average(values), deviation(values)], [0, 2], 0.05);
  expectClose([shareOf(values, (value) => Math.abs(value) > 4)], [0.0455], 0.005);
  expect(Math.abs(correlation(values.slice(1), values.slice(0, -1)))).toBeLessThan(0.03);
});

test('intervals, picks and chances are fair', () => {
  const random = new Random('choices');
  expect(average(draws(random, () => random.uniform(2, 4)))).toBeCloseTo(3, 1);
  expect(new Set(draws(random, () => random.pick(['a', 'b', 'c'])))).toEqual(new Set('abc'));
  expectClose(
    [
      shareOf(
        draws(random, () => random.chance(0.2)),
        Boolean,
      ),
    ],
    [0.2],
    0.01,
  );
});

test('directions and rotations are uniform', () => {
  const random = new Random('turns');
  const heights = draws(random, () => random.direction()[1]);
  expectClose([average(heights), shareOf(heights, (y) => y > 0.5)], [0, 0.25], 0.015);
  const angles = draws(random, () => rotationBetween(random.rotation(), NO_ROTATION));
  expectClose([average(angles)], [Math.PI / 2 + 2 / Math.PI], 0.02);
});
