import { BoxGeometry, TorusGeometry } from 'three';
import { describe, expect, it } from 'vitest';
import { transformPoint } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import {
  add,
  distance,
  dot,
  normalize,
  scale,
  subtract,
} from '../../../frameworks/geometry/vector.js';
import { assetOf, distanceToTriangle, flipped, rayReach, trianglesOf } from './shapes.js';

const close = (vector) => vector.map((value) => expect.closeTo(value, 6));

describe('the object frame', () => {
  const inFile = trianglesOf(new BoxGeometry(20, 40, 60).translate(100, 200, 300));

  it.each([
    ['m', 1],
    ['cm', 0.01],
    ['mm', 0.001],
    ['in', 0.0254],
  ])('is centred, in metres and Y up, from %s and Z up', (units, metres) => {
    const asset = assetOf(inFile, {}, { units, up: 'z' });
    expect(asset.fileBounds).toEqual({ min: [90, 180, 270], max: [110, 220, 330] });
    expect(asset.bounds).toEqual({
      min: close(scale([-10, -30, -20], metres)),
      max: close(scale([10, 30, 20], metres)),
    });
    const corner = transformPoint(
      asset.meshToObject,
      scale([110, 220, 330], asset.meshToObject.scale),
    );
    expect(corner).toEqual(close(scale([10, 30, -20], metres)));
  });

  it('refuses a mesh without area', () => {
    expect(() =>
      assetOf([
        [
          [0, 0, 0],
          [1, 1, 1],
          [2, 2, 2],
        ],
      ]),
    ).toThrow('any area');
    expect(() =>
      assetOf([
        [
          [1, 1, 1],
          [1, 1, 1],
          [1, 1, 1],
        ],
      ]),
    ).toThrow('any area');
  });
});

describe('queries', () => {
  const random = new Random('soup');
  const soup = range(150).map(() => {
    const corner = random.normalVector(0.03);
    return [
      corner,
      add(corner, random.normalVector(0.03)),
      add(corner, random.normalVector(0.005)),
    ];
  });
  const meshes = {
    'a ring': trianglesOf(new TorusGeometry(0.04, 0.015, 8, 12)),
    'scattered slivers': soup,
    'one triangle': soup.slice(0, 1),
    'one triangle many times': range(100).map(() => soup[0]),
  };

  it.each(Object.keys(meshes))('agree with brute force on %s', (name) => {
    const asset = assetOf(meshes[name]);
    const triangles = meshes[name].map((each) =>
      each.map((point) => add(point, asset.meshToObject.position)),
    );
    for (let query = 0; query < 200; query++) {
      const from = random.normalVector(0.04);
      const nearest = asset.closestPoint(from);
      expect(nearest.distance).toBeCloseTo(
        Math.min(...triangles.map((each) => distanceToTriangle(each, from))),
        7,
      );
      expect(distance(nearest.point, from)).toBeCloseTo(nearest.distance, 9);
      const direction = query % 4 ? subtract(random.normalVector(0.01), from) : [0, 0, -2];
      const reach = Math.min(
        ...triangles.map((each) => rayReach(each, from, normalize(direction)) || Infinity),
      );
      expect(asset.castRay(from, direction)?.distance ?? Infinity).toBeCloseTo(reach, 5);
    }
  });

  it('give outward normals, however a solid is wound', () => {
    const asset = assetOf(flipped(trianglesOf(new BoxGeometry(2, 2, 2))));
    const face = { point: close([0, 0, 1]), normal: close([0, 0, 1]) };
    expect(asset.castRay([0, 0, 4], [0, 0, -5])).toMatchObject({ ...face, distance: 3 });
    expect(asset.castRay([0, 0, 0], [0, 0, 1])).toMatchObject({ ...face, distance: 1 });
    expect(asset.closestPoint([0, 0, 0.5])).toMatchObject({ ...face, distance: 0.5 });
  });
});

it('samples by area, however finely each face is cut', () => {
  const samples = assetOf(trianglesOf(new BoxGeometry(1, 2, 3, 9, 1, 1))).sampleSurface(2200);
  for (const [normal, area, offset] of [
    [[1, 0, 0], 6, 0.5],
    [[0, -1, 0], 3, 1],
    [[0, 0, 1], 2, 1.5],
  ]) {
    const onFace = samples.filter((sample) => dot(sample.normal, normal) > 0.99);
    expect(Math.abs(onFace.length - 100 * area)).toBeLessThan(8);
    const middle = scale(onFace.map(({ point }) => point).reduce(add), 1 / onFace.length);
    expect(distance(middle, scale(normal, offset))).toBeLessThan(0.05);
  }
});
