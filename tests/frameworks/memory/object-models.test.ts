import { describe, expect, it } from 'vitest';
import { OBJECT_ID } from '../../../frameworks/cmp/object-id.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { mean, range } from '../../../frameworks/geometry/scalar.js';
import {
  angleBetween,
  distance,
  dot,
  normalize,
  subtract,
} from '../../../frameworks/geometry/vector.js';
import { GraphObjectModel } from '../../../frameworks/memory/graph-object-model.js';
import {
  GridObjectModel,
  GridTooSmallError,
} from '../../../frameworks/memory/grid-object-model.js';
import { listNodes } from '../../../frameworks/memory/node-table.js';
import { expectClose } from '../geometry/close.js';
import { cloud, GRID, reading, tableOf } from './readings.js';

const SPOT = [0.005, 0.005, 0.005];
const learn = (model, episodes) =>
  listNodes(episodes.reduce((sofar, states) => sofar.extended(states), model).nodes);
const gridNodes = (...episodes) => learn(new GridObjectModel(GRID), episodes);

describe('GridObjectModel', () => {
  it.each(range(5))("holds each voxel's mean, however the episodes are cut (seed %i)", (seed) => {
    const random = new Random('means', seed);
    const states = cloud(400, 0.04, random).map(({ location }) =>
      reading(location, { features: { depth: random.next() } }),
    );
    const voxels = new Map();
    for (const state of states) {
      const key = state.location.map((value) => Math.floor(value / 0.01)).join();
      voxels.set(key, [...(voxels.get(key) ?? []), [...state.location, state.feature('depth')]]);
    }
    const expected = [...voxels.values()].map((rows) => [
      rows.length,
      ...range(4).map((at) => mean(rows.map((row) => row[at]))),
    ]);
    const cut = 1 + random.index(398);
    const nodes = gridNodes(states.slice(0, cut), states.slice(cut));
    expectClose(
      nodes.map(({ weight, location, features }) => [weight, location, features.get('depth')]),
      expected,
      1e-6,
    );
  });

  it('averages hue round the circle, and the rest of a colour along a line', () => {
    const colored = (value) => reading(SPOT, { features: { hsv: [value, value, value] } });
    const [node] = gridNodes([0.9, 0.9, 0.9].map(colored), [colored(0.3)], [colored(0.1)]);
    expectClose(node.features.get('hsv'), [0.02, 0.62, 0.62], 1e-6);
  });

  it('averages normals, and curvature directions whatever their sign', () => {
    const [tilted] = gridNodes(
      [0.3, -0.3].map((y) => reading(SPOT, { normal: normalize([0, y, 1]) })),
    );
    expectClose(tilted.normal, [0, 0, 1], 1e-6);
    const [node] = gridNodes([
      reading(SPOT, { direction: [1, 0.2, 0] }),
      reading(SPOT, { direction: [-1, 0.2, 0] }),
      reading(SPOT, { direction: [0, 1, 0], defined: false }),
    ]);
    expectClose(node.direction, [1, 0, 0], 1e-6);
    expect(node.poseFullyDefined).toBe(true);
  });

  it('keeps the two sides of a thin wall apart', () => {
    const wall = [
      reading([0.005, 0.005, 0.006]),
      reading([0.005, 0.005, 0.004], { normal: [0, 0, -1] }),
    ];
    const nodes = gridNodes(wall, wall, [wall[1]]);
    expectClose(
      nodes.map(({ location, normal, weight }) => [location[2], normal[2], weight]),
      [
        [0.006, 1, 2],
        [0.004, -1, 3],
      ],
      1e-7,
    );
  });

  it('never averages object ids', () => {
    const nodes = gridNodes(
      [4, 8, 4].map((id) => reading(SPOT, { features: { [OBJECT_ID]: id } })),
    );
    expect(nodes.map(({ features, weight }) => [features.get(OBJECT_ID), weight])).toEqual([
      [[4], 2],
      [[8], 1],
    ]);
  });

  it('keeps the most observed voxels, and the earliest among equals', () => {
    const states = [0, 1, 2, 3, 4, 4, 4, 3, 2, 1].map((voxel) =>
      reading([0.01 * voxel + 0.005, 0, 0]),
    );
    const nodes = learn(new GridObjectModel({ ...GRID, maxNodes: 3 }), [states]);
    expect(nodes.map(({ location }) => Math.floor(location[0] / 0.01)).sort()).toEqual([1, 2, 4]);
  });

  it('drops a few strays, and refuses an episode of which over a tenth lies outside', () => {
    const episode = (strays) =>
      range(100).map((at) => reading([at < strays ? (at % 2 ? 5 : -5) : 0, 1.5, 0]));
    expect(gridNodes(episode(10)).map(({ weight }) => weight)).toEqual([90]);
    expect(() => gridNodes(episode(12))).toThrow(GridTooSmallError);
    expect(() => gridNodes(episode(12))).toThrow(/88%.*0\.3 m/);
  });

  it('shifts the grid for a later episode, but never off what it knows', () => {
    const at = (x) => [reading([x, 0, 0])];
    expect(gridNodes(at(0), at(0.29))).toHaveLength(2);
    expect(() => gridNodes(at(0), at(0.29), at(-0.05))).toThrow(GridTooSmallError);
  });

  it('leaves the model that it grew from as it was', () => {
    const model = new GridObjectModel(GRID).extended(cloud(50, 0.03, new Random(1)));
    const before = structuredClone(model.nodes);
    model.extended(cloud(50, 0.03, new Random(2)));
    expect(model.nodes).toEqual(before);
    expect(model.extended([]).nodes).toEqual(before);
  });
});

describe('GraphObjectModel', () => {
  const OPTIONS = { distance: 0.01, normalAngle: 1, features: { hsv: [0.2, 0.6] } };

  it.each(range(5))('keeps what a comparison with every node keeps (seed %i)', (seed) => {
    const states = cloud(600, 0.03, new Random('graph', seed));
    const alike = (a, b) => {
      const [hue, saturation] = subtract(a.feature('hsv'), b.feature('hsv')).map(Math.abs);
      return (
        distance(a.location, b.location) <= 0.01 &&
        angleBetween(a.normal, b.normal) <= 1 &&
        Math.min(hue, 1 - hue) <= 0.2 &&
        saturation <= 0.6
      );
    };
    const kept = [];
    for (const state of states) if (!kept.some((other) => alike(other, state))) kept.push(state);
    const nodes = learn(new GraphObjectModel(OPTIONS), [states.slice(0, 250), states.slice(250)]);
    expect(kept.length).toBeLessThan(400);
    expectClose(
      nodes.map(({ location }) => location),
      kept.map(({ location }) => location),
      1e-7,
    );
  });

  it('tells a reading without a feature from one with it', () => {
    const states = [{}, { hsv: [0, 0, 0] }, {}].map((features) => reading(SPOT, { features }));
    expect(
      learn(new GraphObjectModel(OPTIONS), [states]).map(({ features }) => features.size),
    ).toEqual([0, 1]);
  });

  it.each([1, 3, 150])(
    'joins each of %i nodes to its nearest, as sorting them all does',
    (count) => {
      const model = new GraphObjectModel(OPTIONS, tableOf(cloud(count, 0.1, new Random('edges'))));
      const nodes = listNodes(model.nodes);
      const edges = model.edges(5);
      nodes.forEach(({ location, normal }, from) => {
        const gap = (to) => distance(location, nodes[to].location);
        const nearest = range(count)
          .filter((to) => to !== from)
          .sort((a, b) => gap(a) - gap(b))
          .slice(0, 5);
        expect(edges[from].map((edge) => [edge.from, edge.to])).toEqual(
          nearest.map((to) => [from, to]),
        );
        for (const { to, displacement, ppf } of edges[from]) {
          expectClose(displacement, subtract(nodes[to].location, location));
          expectClose(
            [ppf[0], Math.cos(ppf[1])],
            [gap(to), dot(normal, displacement) / gap(to)],
            1e-6,
          );
        }
      });
    },
  );

  it('never joins a node to itself, even where several coincide', () => {
    const edges = new GraphObjectModel(OPTIONS, tableOf(range(6).map(() => reading(SPOT)))).edges(
      2,
    );
    expect(edges.map((list) => list.filter(({ from, to }) => from !== to).length)).toEqual([
      2, 2, 2, 2, 2, 2,
    ]);
  });
});
