import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../../frameworks/geometry/random.js';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { between, planDistance } from '../../../../frameworks/simulator/navigation/ground-plan.js';
import { topDownMap } from '../../../../frameworks/simulator/navigation/top-down-map.js';
import { block, COURTYARD, EXACT, floor, navMeshOf, serpentine } from './floors.js';

const courtyard = await navMeshOf(COURTYARD);
const [main, annex] = [courtyard.getIsland([1, 0, 1]), courtyard.getIsland([13, 0, 1])];
const plan = ([x, , z]) => [x, z].map((value) => Math.round(1000 * value) / 1000);

describe('places', () => {
  test('islands have the areas of their floors', () => {
    expect(courtyard.islands).toHaveLength(2);
    expect(courtyard.islands[main].area).toBeCloseTo(80, 3);
    expect(courtyard.islands[annex].area).toBeCloseTo(12, 3);
    expect(courtyard.islands[annex].radius).toBeCloseTo(2.5, 3);
    expect(courtyard.navigableArea).toBeCloseTo(92, 3);
  });

  test('a point snaps to the nearest floor, or to that of one island', () => {
    expect(plan(courtyard.snapPoint([3.5, 1, 5]))).toEqual([3, 5]);
    expect(plan(courtyard.snapPoint([10.5, 0, 1], annex))).toEqual([12, 1]);
    expect(courtyard.isNavigable([1, 0.3, 1])).toBe(true);
    expect(courtyard.isNavigable([1, 0.7, 1])).toBe(false);
    expect(courtyard.isNavigable([3.02, 0, 5])).toBe(false);
    expect(() => courtyard.snapPoint([1, 0, 1], 2)).toThrow('There is no island 2');
  });

  test.each([[[50, 0, 0]], [[1, 9, 1]], [[NaN, 0, 0]], [[1e30, 0, 0]]])(
    '%j is off the mesh',
    (point) => {
      expect(courtyard.snapPoint(point)).toBeUndefined();
      expect(courtyard.getIsland(point)).toBe(-1);
      expect(courtyard.findPath(point, [1, 0, 1])).toBeUndefined();
      expect(courtyard.distanceToClosestObstacle(point)).toBe(Infinity);
      expect(courtyard.tryStep([1, 0, 1], point)).toEqual([1, 0, 1]);
    },
  );

  test('obstacle distance is to the nearest edge, up to the radius', () => {
    expect(courtyard.distanceToClosestObstacle([2.7, 0, 7.4])).toBeCloseTo(0.5, 4);
    expect(courtyard.distanceToClosestObstacle([1.5, 0, 5], 1)).toBe(1);
  });

  test('random points are seeded, even by area, and where they were asked for', () => {
    const draw = (random) => range(3000).map(() => courtyard.randomNavigablePoint(random));
    const points = draw(new Random(0));
    expect(draw(new Random(0))).toEqual(points);
    expect(points.filter(([x]) => x > 11).length / 3000).toBeCloseTo(12 / 92, 1.5);
    expect(points.every((point) => courtyard.isNavigable(point))).toBe(true);
    const random = new Random(1);
    expect(courtyard.randomNavigablePoint(random, annex)[0]).toBeGreaterThanOrEqual(12);
    for (const radius of [0.01, 1]) {
      const near = courtyard.randomNavigablePointNear(random, [3, 9, 2], radius);
      expect(planDistance(near, [3, 0, 2])).toBeLessThanOrEqual(radius);
      expect(courtyard.isNavigable(near)).toBe(true);
    }
    expect(courtyard.randomNavigablePointNear(random, [5, 0, 5], 1)).toBeUndefined();
    expect(
      courtyard.randomNavigablePointNear(random, [1, 0, 1], 1, { island: annex }),
    ).toBeUndefined();
  });

  test('the top-down map agrees with point queries', () => {
    const { width, height, origin, islands } = topDownMap(courtyard, 0.37, 0);
    expect([width, height]).toEqual([40, 27]);
    islands.forEach((island, pixel) => {
      const point = [
        origin[0] + 0.37 * (pixel % width),
        0,
        origin[2] + 0.37 * Math.floor(pixel / width),
      ];
      const inside = planDistance(courtyard.snapPoint(point) ?? [99, 0, 0], point) < 1e-4;
      expect(island).toBe(inside ? courtyard.getIsland(point) : -1);
    });
    expect(new Set(topDownMap(courtyard, 0.37, 2).islands)).toEqual(new Set([-1]));
    expect(() => topDownMap(courtyard, 1e-5, 0)).toThrow('50 million');
  });
});

describe('paths', () => {
  const HOLE = [
    [3, 0, 2],
    [7, 0, 2],
    [7, 0, 7],
    [3, 0, 7],
  ];
  const crossesHole = (a, b) => {
    const spans = [
      [0, 3, 7],
      [2, 2, 7],
    ].map(([axis, low, high]) =>
      [low + 1e-6, high - 1e-6]
        .map((side) => (side - a[axis]) / (b[axis] - a[axis]))
        .sort((p, q) => p - q),
    );
    return Math.max(0, spans[0][0], spans[1][0]) < Math.min(1, spans[0][1], spans[1][1]);
  };
  const bruteForce = (from, goal, corners = HOLE) =>
    crossesHole(from, goal)
      ? Math.min(
          ...corners
            .filter((corner) => !crossesHole(from, corner))
            .map(
              (corner) =>
                planDistance(from, corner) +
                bruteForce(
                  corner,
                  goal,
                  corners.filter((each) => each !== corner),
                ),
            ),
        )
      : planDistance(from, goal);

  test('are as short as brute force makes them, from walls and corners too', () => {
    const coordinate = fc.integer({ min: 0, max: 20 }).map((halves) => halves / 2);
    const point = fc
      .tuple(coordinate, fc.constant(0), coordinate)
      .filter(([x, , z]) => x <= 3 || x >= 7 || z <= 2 || z >= 7);
    fc.assert(
      fc.property(point, point, (start, goal) => {
        expect(courtyard.findPath(start, goal).geodesicDistance).toBeCloseTo(
          bruteForce(start, goal),
          4,
        );
      }),
      { seed: 5, numRuns: 1000 },
    );
  });

  test('list only their bends', () => {
    expect(courtyard.findPath([1, 0, 4], [9, 0, 4]).points.map(plan)).toEqual([
      [1, 4],
      [3, 2],
      [7, 2],
      [9, 4],
    ]);
    expect(courtyard.findPath([1, 0, 4], [1, 0, 4])).toMatchObject({
      geodesicDistance: 0,
      points: { length: 2 },
    });
  });

  test('lead to the nearest goal that can be reached, or nowhere', () => {
    const goals = [
      [12, 0, 4],
      [99, 0, 0],
      [3, 0, 4],
      [9, 0, 9.5],
    ];
    expect(courtyard.findPath([9.9, 0, 4], goals)).toMatchObject({ goalIndex: 3 });
    expect(courtyard.findPath([9.9, 0, 4], goals[0])).toBeUndefined();
    expect(courtyard.findPath([9.9, 0, 4], [])).toBeUndefined();
  });

  test('may cross any number of polygons', async () => {
    const maze = await navMeshOf(serpentine(130));
    const path = maze.findPath([1, 0, 1], [258, 0, 1]);
    expect(maze.islands[0].polygons.length).toBeGreaterThan(256);
    expect(path.geodesicDistance).toBeCloseTo(2 + 129 + 128 * Math.hypot(1, 2) + 2, 2);
  });

  test('keep to their own storey', async () => {
    const house = await navMeshOf([
      floor(0, 0, 10, 4),
      floor(2, 4, 8, 6, 3, 0),
      floor(8, 4, 10, 6),
      floor(0, 0, 2, 6, 3),
    ]);
    const { points, geodesicDistance } = house.findPath([1, 0, 1], [1, 3, 1]);
    expect(Math.max(...points.map(([x]) => x))).toBeGreaterThan(7);
    expect(geodesicDistance).toBeGreaterThan(16);
    expect(house.tryStep([1, 3, 1], [1, 3, 2])[1]).toBeCloseTo(3, 0.5);
  });
});

describe('steps', () => {
  test('slide along a wall, or stop at it', () => {
    expect(plan(courtyard.tryStep([2.9, 0, 4], [3.1, 0, 4.2]))).toEqual([3, 4.2]);
    expect(plan(courtyard.tryStep([2.9, 0, 4], [3.1, 0, 4.2], { sliding: false }))).toEqual([
      3, 4.1,
    ]);
    expect(plan(courtyard.tryStep([3, 0, 4], [3, 0, 9], { sliding: false }))).toEqual([3, 9]);
  });

  test('never cross to another island', () => {
    expect(courtyard.tryStep([9.9, 0, 1], [12.5, 0, 1])).toEqual([9.9, 0, 1]);
  });

  test('without sliding, cover only navigable ground', () => {
    const random = new Random(2);
    for (let step = 0; step < 200; step++) {
      const [from, to] = [0, 1].map(() => courtyard.randomNavigablePoint(random, main));
      const end = courtyard.tryStep(from, to, { sliding: false });
      expect(range(20).every((k) => courtyard.isNavigable(between(from, end, k / 19)))).toBe(true);
      if (planDistance(end, to) > 1e-4)
        expect(courtyard.distanceToClosestObstacle(end)).toBeLessThan(1e-3);
    }
  });
});

describe('building', () => {
  test('erodes by the radius, and keeps out from under what is too low', async () => {
    const pieces = [floor(0, 0, 6, 6), block([0, 1, 0], [6, 1.1, 1.99])];
    const areaAtGround = async (settings) => {
      const built = await navMeshOf(pieces, { ...EXACT, ...settings });
      return built.islands[built.getIsland([3, 0, 4])].area;
    };
    expect(await areaAtGround({ agentHeight: 0.8 })).toBeCloseTo(36, 1);
    expect(await areaAtGround({ agentHeight: 0.8, agentRadius: 0.5 })).toBeCloseTo(25, 1);
    expect(await areaAtGround({})).toBeCloseTo(24, 1);
  });

  test.each([
    [[floor(0, 0, 3, 3, 0, 9)], {}, 'The scene has no floor'],
    [[floor(0, 0, 0.3, 0.3)], {}, 'The scene has no floor'],
    [[], {}, 'The scene is empty'],
    [[floor(0, 0, 5000, 5000)], {}, 'Check its units'],
    [COURTYARD, { vertsPerPoly: 9 }, 'vertsPerPoly is 9. Give a number from 3 to 6'],
    [COURTYARD, { cellSize: 0 }, 'cellSize is 0'],
    [COURTYARD, { agentRadius: 'wide' }, 'must be a number'],
    [COURTYARD, { agentRadios: 1 }, 'Did you mean "agentRadius"?'],
  ])('refuses what it cannot build, case %#', async (pieces, settings, message) => {
    await expect(navMeshOf(pieces, settings)).rejects.toThrow(message);
  });
});
