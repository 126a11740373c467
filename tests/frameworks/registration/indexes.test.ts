import { describe, expect, it } from 'vitest';
import { Random } from '../../../frameworks/geometry/random.js';
import { rotate } from '../../../frameworks/geometry/rotation.js';
import { mean, range } from '../../../frameworks/geometry/scalar.js';
import {
  along,
  angleBetween,
  distance,
  dot,
  negate,
  scale,
  vectorAt,
} from '../../../frameworks/geometry/vector.js';
import { buildCellGrid, nodeNear } from '../../../frameworks/registration/cell-grid.js';
import { Neighborhoods, typicalSpacing } from '../../../frameworks/registration/neighborhoods.js';
import { listNodes } from '../../../frameworks/memory/node-table.js';
import { buildSurfaceIndex } from '../../../frameworks/registration/surface-index.js';
import * as surfel from '../../../frameworks/registration/surfels.js';
import { cloud, reading, tableOf } from '../memory/readings.js';

const HUE = { feature: 'hsv', component: 0, error: 0.05, weight: 1 };
const ERRORS = { location: 0.001, normal: 0.05, features: [HUE] };

const lattice = (columns, rows, make) =>
  range(columns * rows).map((at) => make(at % columns, Math.floor(at / columns)));

/** An even spiral of points. */
function sphere(radius, count, side = 1) {
  return range(count).map((at) => {
    const [y, turn] = [1 - (2 * at + 1) / count, at * Math.PI * (3 - Math.sqrt(5))];
    const outward = [
      Math.sqrt(1 - y * y) * Math.cos(turn),
      y,
      Math.sqrt(1 - y * y) * Math.sin(turn),
    ];
    return reading(scale(outward, radius), { normal: scale(outward, side) });
  });
}

describe('the cell grid', () => {
  it.each(range(4))(
    "finds the facing node nearest to the query's cell, as brute force does (seed %i)",
    (seed) => {
      const random = new Random('cells', seed);
      const table = tableOf(cloud(200, 0.06, random));
      const nodes = listNodes(table);
      const grid = buildCellGrid(table, 0.004, 0.01);
      const corner = [grid.x, grid.y, grid.z];
      const answers = cloud(1500, 0.08, random).map(({ location, normal }) => {
        const center = location.map(
          (value, axis) =>
            corner[axis] + (Math.floor((value - corner[axis]) / 0.004) + 0.5) * 0.004,
        );
        const axis = range(3).sort((a, b) => Math.abs(normal[b]) - Math.abs(normal[a]))[0];
        const gap = (node) => distance(nodes[node].location, center);
        const facing = range(200).filter(
          (node) => nodes[node].normal[axis] * Math.sign(normal[axis]) >= 0.4 && gap(node) <= 0.01,
        );
        return [
          nodeNear(grid, ...location, ...normal),
          facing.sort((a, b) => gap(a) - gap(b))[0] ?? -1,
        ];
      });
      expect(answers.filter(([found, expected]) => found !== expected)).toEqual([]);
      expect(answers.filter(([found]) => found >= 0).length).toBeGreaterThan(300);
    },
  );

  it('finds each side of a thin wall from the other, at any slant', () => {
    const random = new Random('wall');
    for (const normal of range(50).map(() => random.direction())) {
      const [front, back] = [0.0005, -0.0005].map((offset) => scale(normal, offset));
      const grid = buildCellGrid(
        tableOf([reading(front, { normal }), reading(back, { normal: negate(normal) })]),
        0.004,
        0.01,
      );
      expect([
        nodeNear(grid, ...back, ...normal),
        nodeNear(grid, ...front, ...negate(normal)),
      ]).toEqual([0, 1]);
    }
  });

  it('finds nothing outside itself', () => {
    const grid = buildCellGrid(tableOf(cloud(500, 0.02, new Random(1))), 0.004, 0.01);
    for (const value of [-0.03, 0.03, 2 ** 32, Infinity, NaN]) {
      for (const axis of range(3))
        expect(nodeNear(grid, ...[0, 0, 0].with(axis, value), 0, 0, 1)).toBe(-1);
    }
  });

  it('coarsens for a huge model, and still finds each node', () => {
    const states = cloud(20, 5, new Random(2));
    const grid = buildCellGrid(tableOf(states), 0.001, 0.003);
    expect(grid.slots.byteLength).toBeLessThan(8e6);
    expect(states.map(({ location, normal }) => nodeNear(grid, ...location, ...normal))).toEqual(
      range(20),
    );
  });
});

describe('Neighborhoods', () => {
  const scattered = cloud(300, 0.1, new Random('near')).map(({ location }) => location);
  it.each([
    ['a cloud', scattered, 0.015],
    ['a radius wider than the cloud', scattered, 1],
    ['a cloud with a far stray', [...scattered, [9, -9, 9]], 0.015],
    ['a line', scattered.map(([x]) => [x, 1, 2]), 0.001],
    ['repeats of one point', Array(5).fill([1, 2, 3]), 0.01],
  ])('agrees with brute force on %s', (_, list, radius) => {
    const points = Float32Array.from(list.flat());
    const neighborhoods = new Neighborhoods(points, radius);
    for (const point of range(list.length)) {
      const near = (other) =>
        distance(vectorAt(points, 3 * point), vectorAt(points, 3 * other)) <= radius;
      const count = neighborhoods.around(point);
      expect(neighborhoods.found.slice(0, count).sort().join()).toBe(
        range(list.length).filter(near).join(),
      );
    }
  });

  it("estimates a lattice's spacing within a fifth", () => {
    const { locations } = tableOf(lattice(31, 31, (x, y) => reading([0.003 * x, 0.003 * y, 0])));
    expect(Math.abs(typicalSpacing(locations) / 0.003 - 1)).toBeLessThan(0.2);
  });
});

describe('surfels', () => {
  function surfelsOf(states) {
    const all = surfel.buildSurfels(tableOf(states), ERRORS, 0.007);
    const stride = surfel.surfelStride(ERRORS);
    return states.map((_, node) => all.subarray(node * stride, (node + 1) * stride));
  }

  it.each([
    [0.03, 1],
    [0.05, 1],
    [0.03, -1],
  ])('bend by 1 / radius both ways on a sphere of %f m, side %i', (radius, side) => {
    const bends = surfelsOf(sphere(radius, 3000, side)).flatMap((each) => [
      each[surfel.BEND_U],
      each[surfel.BEND_V],
    ]);
    const ratios = bends.map((bend) => bend * radius * side);
    expect(Math.min(...ratios)).toBeGreaterThan(0.9);
    expect(Math.max(...ratios)).toBeLessThan(1.01);
  });

  it.each(range(3))('bend only round the axis of a cylinder (seed %i)', (seed) => {
    const rotation = new Random('cylinder', seed).rotation();
    const axis = rotate(rotation, [0, 1, 0]);
    const states = lattice(60, 10, (around, up) => {
      const normal = rotate(rotation, [
        Math.cos((around * Math.PI) / 30),
        0,
        Math.sin((around * Math.PI) / 30),
      ]);
      return reading(along(scale(normal, 0.025), axis, 0.003 * up), { normal });
    });
    for (const each of surfelsOf(states)) {
      expect(Math.abs(each[surfel.BEND_U] * 0.025 - 1)).toBeLessThan(0.1);
      expect(Math.abs(each[surfel.BEND_V])).toBeLessThan(0.1);
      expect(Math.abs(dot(vectorAt(each, surfel.AXIS_V), axis))).toBeGreaterThan(0.999);
    }
  });

  it("find a thin plate flat, as sharp as the sensor, and each side's hue its own", () => {
    const face = (side, hue) =>
      lattice(6, 6, (x, y) =>
        reading([0.003 * x, 0.003 * y, 0.001 * side], {
          normal: [0, 0, side],
          features: { hsv: [hue, 1, 1] },
        }),
      );
    surfelsOf([...face(1, 0.25), ...face(-1, 0.5)]).forEach((each, node) => {
      expect(
        Math.hypot(each[surfel.BEND_U], each[surfel.BEND_V], each[surfel.SHAPE_SHARPNESS]),
      ).toBeCloseTo(0, 6);
      expect(each[surfel.HEIGHT_PRECISION] * 0.001 ** 2).toBeCloseTo(1, 5);
      expect(each[surfel.FEATURES]).toBe(node < 36 ? 0.25 : 0.5);
    });
  });

  it('trust hue less at a border of colours, but not where red wraps round', () => {
    const precisions = (left, right) =>
      surfelsOf(
        range(12).map((x) =>
          reading([0.003 * x, 0, 0], { features: { hsv: [x < 6 ? left : right, 1, 1] } }),
        ),
      ).map((each) => each[surfel.FEATURES + 1] * HUE.error ** 2);
    expect(precisions(0.1, 0.5)[0]).toBeCloseTo(1, 5);
    expect(precisions(0.1, 0.5)[5]).toBeLessThan(0.1);
    expect(precisions(0.995, 0.005)[5]).toBeGreaterThan(0.95);
    expect(surfelsOf([reading([0, 0, 0])])[0][surfel.FEATURES + 1]).toBe(0);
  });
});

describe('the surface index', () => {
  it('covers a model with a few hundred seeds, and finds a node for any point of it', () => {
    const states = sphere(0.04, 2000);
    const index = buildSurfaceIndex('ball', tableOf(states), ERRORS);
    const seeds = [...index.seeds].map((offset) => states[offset / index.stride]);
    expect(seeds.length).toBeLessThan(500);
    expect(distance(index.center, [0, 0, 0])).toBeLessThan(0.003);
    const covers = (state) => (seed) =>
      distance(seed.location, state.location) <= index.seedSpacing + 1e-7 &&
      angleBetween(seed.normal, state.normal) < 0.7;
    expect(states.filter((state) => !seeds.some(covers(state)))).toEqual([]);
    const gaps = sphere(0.04, 777).map(({ location, normal }) =>
      distance(location, states[nodeNear(index.grid, ...location, ...normal)].location),
    );
    expect(mean(gaps)).toBeLessThan(0.003);
  });

  it('is finite for a model of one node', () => {
    const { grid, surfels } = buildSurfaceIndex('dot', tableOf([reading([1, 2, 3])]), ERRORS);
    expect(surfels.every(Number.isFinite)).toBe(true);
    expect(nodeNear(grid, 1, 2, 3, 0, 0, 1)).toBe(0);
  });
});
