import { BoxGeometry, CylinderGeometry, PlaneGeometry, SphereGeometry, TorusGeometry } from 'three';
import { describe, expect, it } from 'vitest';
import { unproject } from '../../../frameworks/embodiment/camera.js';
import { Random } from '../../../frameworks/geometry/random.js';
import {
  aboutAxis,
  facing,
  fromEuler,
  multiply,
  NO_ROTATION,
  rotate,
} from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { add, dot, negate, normalize, scale } from '../../../frameworks/geometry/vector.js';
import { assetOf, EYE, flipped, photograph, traceEveryTriangle, trianglesOf } from './shapes.js';

const LENS = { width: 14, height: 11, zoom: 1.5 };
const AHEAD = { position: [0, 0, 0.1], rotation: NO_ROTATION };
const LIGHT = [1 / 3, 2 / 3, 2 / 3];

const ring = trianglesOf(new TorusGeometry(0.04, 0.015, 6, 10));
const box = trianglesOf(new BoxGeometry(0.08, 0.05, 0.06));
const tube = trianglesOf(new CylinderGeometry(0.03, 0.04, 0.08, 10, 2, true));
const ball = trianglesOf(new SphereGeometry(0.04, 14, 9));
const square = trianglesOf(new PlaneGeometry(0.2, 0.2));
const pierced = ball.slice(1);
const jumbled = box.map((triangle, at) => (at % 3 ? triangle : flipped([triangle])[0]));
const beside = ring.map((triangle) => triangle.map((point) => add(point, [0, 0, 0.05])));

const SHAPES = {
  'a closed ring': { triangles: ring, solid: true, asset: assetOf(ring) },
  'a box': { triangles: box, solid: true, asset: assetOf(box) },
  'a ring wound inside out': { triangles: ring, solid: true, asset: assetOf(flipped(ring)) },
  'two shells wound opposite ways': {
    triangles: [...box, ...beside],
    solid: true,
    asset: assetOf([...box, ...flipped(beside)]),
  },
  'a ball with a pinhole': { triangles: pierced, solid: true, asset: assetOf(pierced) },
  'an open tube': { triangles: tube, asset: assetOf(tube) },
  'a box of mixed winding': { triangles: jumbled, asset: assetOf(jumbled) },
};

function lookAtOrigin(random, nearest, farthest) {
  const outward = random.direction();
  const aim = facing(normalize(add(negate(outward), random.normalVector(0.15))));
  const roll = aboutAxis([0, 0, 1], random.uniform(0, 7));
  return {
    position: scale(outward, random.uniform(nearest, farthest)),
    rotation: multiply(aim, roll),
  };
}

/** Returns how many pixels saw something. */
function expectTraced(objects, pose, lens) {
  const { simulator, seen } = photograph(objects, pose, lens);
  const traced = traceEveryTriangle(objects, pose, lens);
  const { depth, valid } = seen.depthImage();
  expect([...simulator.semanticImage(EYE)]).toEqual(traced.map(({ id }) => id));
  expect([...valid]).toEqual(traced.map(({ id }) => Math.sign(id)));
  const errors = traced.map((hit, pixel) => (hit.id ? Math.abs(hit.depth - depth[pixel]) : 0));
  expect(Math.max(...errors)).toBeLessThan(2e-6);
  return traced.filter(({ id }) => id).length;
}

describe('depth', () => {
  it.each(Object.keys(SHAPES))('matches ray tracing of %s, from inside it to far away', (name) => {
    const random = new Random(name);
    const hits = range(25).map(() =>
      expectTraced([SHAPES[name]], lookAtOrigin(random, 0, 0.15), LENS),
    );
    expect(hits.filter((count) => count > 10).length).toBeGreaterThan(8);
  });

  it('matches ray tracing of several turned, stretched and mirrored objects', () => {
    const random = new Random('scenes');
    for (let scene = 0; scene < 25; scene++) {
      const objects = range(3).map((at) => ({
        ...random.pick(Object.values(SHAPES)),
        position: random.normalVector(0.03),
        rotation: random.rotation(),
        scale: range(3).map(() => random.uniform(0.5, 1.6) * random.pick([1, 1, -1])),
        semanticId: 300 * at + 7,
      }));
      expect(expectTraced(objects, lookAtOrigin(random, 0.1, 0.2), LENS)).toBeGreaterThan(0);
    }
  });

  it('clips at the near and far planes, pixel by pixel', () => {
    const random = new Random('clip');
    const lens = { ...LENS, near: 0.05, far: 0.08 };
    for (const shape of Object.values(SHAPES)) {
      for (let view = 0; view < 5; view++)
        expectTraced([shape], lookAtOrigin(random, 0.07, 0.1), lens);
    }
  });

  it('draws a floor that passes behind the camera', () => {
    const floor = {
      triangles: square,
      asset: assetOf(square),
      scale: [50, 50, 50],
      rotation: fromEuler([-90, 0, 0]),
    };
    const pose = { position: [0.3, 0.1, 0], rotation: NO_ROTATION };
    expect(expectTraced([floor], pose, { width: 16, height: 16 })).toBe(128);
  });

  it('shows no inner wall to a camera inside a solid', () => {
    const { seen } = photograph([SHAPES['a box']], { position: [0, 0, 0] }, LENS);
    expect(seen.depthImage().valid).not.toContain(1);
  });

  it.each([0, 45, 90, 180])(
    'leaves no cracks where edges cross pixel centres, rolled by %i°',
    (roll) => {
      const grid = { asset: assetOf(trianglesOf(new PlaneGeometry(4, 4, 64, 64))) };
      for (const size of [15, 16, 33]) {
        const pose = { position: [0, 0, size / 16], rotation: fromEuler([0, 0, roll]) };
        const { seen } = photograph([grid], pose, { width: size, height: size, zoom: 2 });
        expect(seen.depthImage().valid).not.toContain(0);
      }
    },
  );
});

describe('colour', () => {
  const shade = (normal) => 0.5 + 0.5 * Math.max(0, dot(normal, LIGHT));
  const expectColor = (actual, expected, within = 0.51) =>
    actual.forEach((channel, at) => expect(Math.abs(channel - expected[at])).toBeLessThan(within));

  it('lights whichever side of a sheet is seen, by a light fixed in the world', () => {
    const random = new Random('light');
    const asset = assetOf(square, { color: [1, 0.5, 0.2] });
    for (let view = 0; view < 30; view++) {
      const [rotation, outward] = [random.rotation(), random.direction()];
      const pose = { position: outward, rotation: facing(negate(outward)) };
      const { seen } = photograph([{ asset, rotation }], pose, { width: 1, height: 1 });
      const normal = rotate(rotation, [0, 0, 1]);
      const lit = shade(scale(normal, Math.sign(dot(normal, outward))));
      expectColor(seen.color(0), scale([255, 127.5, 51], lit));
    }
  });

  it.each(['given', 'computed', 'inside out'])(
    'shades an ellipsoid smoothly with %s normals',
    (kind) => {
      const triangles = trianglesOf(new SphereGeometry(0.04, 48, 32));
      const normals = kind === 'given' ? Float32Array.from(triangles.flat(2)) : undefined;
      const asset = assetOf(kind === 'inside out' ? flipped(triangles) : triangles, { normals });
      const stretch = [1.4, 0.7, 1];
      const { seen } = photograph([{ asset, scale: stretch }], AHEAD, LENS);
      const { depth, valid } = seen.depthImage();
      expect(valid).toContain(1);
      valid.forEach((isSeen, pixel) => {
        const point = add(unproject(seen.camera, pixel, depth[pixel]), AHEAD.position);
        const grey = isSeen
          ? 255 * shade(normalize(point.map((value, axis) => value / stretch[axis] ** 2)))
          : 0;
        expectColor(seen.color(pixel), [grey, grey, grey], 1.2);
      });
    },
  );

  it('keeps the faces of a box flat', () => {
    const { seen } = photograph([SHAPES['a box']], AHEAD, LENS);
    const greys = range(14 * 11).map((pixel) => seen.color(pixel)[0]);
    expect([...new Set(greys)]).toEqual([0, expect.toBeOneOf([212, 213])]);
  });

  it('turns the normals of a Z-up file with it', () => {
    const normals = Float32Array.from(range(6).flatMap(() => [0.6, 0, 0.8]));
    const asset = assetOf(square, { normals }, { units: 'm', up: 'z' });
    const pose = { position: [0, 0.1, 0], rotation: facing([0, -1, 0]) };
    const { seen } = photograph([{ asset }], pose, { width: 1, height: 1 });
    expect(seen.color(0)[0]).toBe(Math.round(255 * shade([0.6, 0.8, 0])));
  });

  it('maps a texture in perspective, with v upwards and repeating', () => {
    const rgb = Uint8Array.from(
      range(64 * 64).flatMap((at) => [4 * (at % 64) + 2, 4 * (63 - (at >> 6)) + 2, 90]),
    );
    const uvs = Float32Array.from(
      square.flat().flatMap(([x, y]) => [4 * x + 0.5 + 3, 4 * y + 0.5 - 2]),
    );
    const asset = assetOf(square, { texture: { image: { width: 64, height: 64, rgb }, uvs } });
    const rotation = fromEuler([0, 50, 0]);
    const { seen } = photograph([{ asset, rotation }], AHEAD, LENS);
    const { depth, valid } = seen.depthImage();
    const pixels = range(valid.length).filter((pixel) => valid[pixel]);
    expect(pixels.length).toBeGreaterThan(100);
    for (const pixel of pixels) {
      const [x, y] = rotate(
        fromEuler([0, -50, 0]),
        add(unproject(seen.camera, pixel, depth[pixel]), AHEAD.position),
      );
      const texel = [256 * (4 * x + 0.5), 256 * (4 * y + 0.5), 90];
      expectColor(seen.color(pixel), scale(texel, shade(rotate(rotation, [0, 0, 1]))));
    }
  });

  it('blends vertex colours', () => {
    const vertexColors = Float32Array.from(square.flat().flatMap(([x]) => [x > 0 ? 1 : 0, 0, 1]));
    const { seen } = photograph([{ asset: assetOf(square, { vertexColors }) }], AHEAD, {
      width: 2,
      height: 1,
    });
    expectColor(seen.color(1), scale([0.75 * 255, 0, 255], shade([0, 0, 1])));
  });
});
