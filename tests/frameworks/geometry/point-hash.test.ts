import { expect, test } from 'vitest';
import { PointHash } from '../../../frameworks/geometry/point-hash.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { add, distance } from '../../../frameworks/geometry/vector.js';

test.each([0.002, 0.02, 0.5])('finds what brute force finds within %d m', (radius) => {
  const random = new Random('point hash', radius);
  const points = range(600).map(() => random.normalVector(0.05));
  const hash = new PointHash(radius);
  expect(points.map((point) => hash.add(point))).toEqual(range(600));
  for (const point of points.slice(0, 100)) {
    const query = add(point, random.normalVector(radius / 2));
    const expected = range(600).filter((id) => distance(points[id], query) <= radius);
    expect(hash.near(query).sort((a, b) => a - b)).toEqual(expected);
  }
});

test('keeps duplicates, and tells apart far points that share a bucket', () => {
  const hash = new PointHash(0.5);
  expect(hash.near([0, 0, 0])).toEqual([]);
  for (const x of [0, 0, 32, -32]) hash.add([x, 0, 0]);
  expect(hash.near([0.5, 0, 0]).sort()).toEqual([0, 1]);
});
