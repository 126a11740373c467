import { BoxGeometry } from 'three';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { generatedObject } from '../../../experiments/io/meshes/load-object.js';
import { placeDistractors } from '../../../frameworks/environments/distractors.js';
import { invert, transformPoint } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { aboutAxis, NO_ROTATION } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { boundsOf, distance, subtract, vectorAt } from '../../../frameworks/geometry/vector.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { loadRapier } from '../../../frameworks/simulator/physics/rapier.js';
import { assetOf, trianglesOf } from '../simulator/shapes.js';

const OBJECTS = ['mug', 'can', 'box', 'ball', 'bottle', 'disk', 'sun_flat'].map((name) => ({
  name,
  asset: generatedObject(name),
}));
const block = (...sides) => ({
  name: 'block',
  asset: assetOf(trianglesOf(new BoxGeometry(...sides))),
});
const POSE = { position: [0.3, 1.5, -0.2], rotation: NO_ROTATION, scale: [1, 1, 1] };

const toWorld = (object, point) =>
  transformPoint(
    object,
    point.map((value, axis) => value * object.scale[axis]),
  );
const toObject = (object, point) =>
  transformPoint(invert(object), point).map((value, axis) => value / object.scale[axis]);

function worldBounds(object) {
  const { vertices } = object.asset.surface;
  return boundsOf(
    range(vertices.length / 3).flatMap((at) => toWorld(object, vectorAt(vertices, 3 * at))),
  );
}

/** Whether a ray from the point leaves the object's material before it enters any. */
function encloses(object, worldPoint) {
  const point = toObject(object, worldPoint);
  const { min, max } = object.asset.bounds;
  if (point.some((value, axis) => value < min[axis] || value > max[axis])) return false;
  const hit = object.asset.castRay(point, [0, 0, 1]);
  return hit !== undefined && object.asset.surface.outward[hit.triangle] !== 0 && hit.normal[2] > 0;
}

/** Pairs in which a point on the first lies inside the second. */
function intersections(scene) {
  return scene.flatMap((one, at) => {
    const points = one.asset.sampleSurface(600).map(({ point }) => toWorld(one, point));
    return scene
      .filter((other, place) => place !== at && points.some((point) => encloses(other, point)))
      .map((other) => [one.name, other.name]);
  });
}

async function cluster(seed) {
  const random = new Random('cluster', seed);
  const scale = seed % 3 === 2 ? [-1.5, 0.6, 1] : [1, 1, 1];
  const target = {
    ...random.pick(OBJECTS),
    ...POSE,
    scale,
    rotation: seed > 0 ? random.rotation() : NO_ROTATION,
  };
  const distractors = range(10).map(() => random.pick(OBJECTS));
  const placements = await placeDistractors(target, distractors, random);
  expect(placements.map(({ name }) => name)).toEqual(distractors.map(({ name }) => name));
  return [target, ...placements.map((placement, at) => ({ ...distractors[at], ...placement }))];
}

describe('placeDistractors', () => {
  it.each(range(9))(
    'keeps meshes apart and a quarter of the target clear (seed %i)',
    async (seed) => {
      const scene = await cluster(seed);
      expect(intersections(scene)).toEqual([]);
      const [target, ...others] = scene;
      const { min, max } = worldBounds(target);
      for (const other of others) {
        const box = worldBounds(other);
        const covered = Math.min(max[0], box.max[0]) - Math.max(min[0], box.min[0]);
        expect(covered).toBeLessThan(0.75 * (max[0] - min[0]) + 1e-7);
        const [x, y, z] = subtract(other.position, target.position);
        expect(y).toBe(0);
        expect(Math.abs(z)).toBeLessThanOrEqual(0.5 * Math.abs(x));
        expect([other.rotation, other.scale]).toEqual([target.rotation, target.scale]);
      }
    },
  );

  it('is checked by a search that does find intersections', async () => {
    const squeezed = (await cluster(1)).map((object) => ({
      ...object,
      position: object.position.map((value) => 0.8 * value),
    }));
    expect(intersections(squeezed).length).toBeGreaterThan(0);
  });

  it('stops where stepping along the slide would, for boxes of any turn about X', async () => {
    for (const seed of range(20)) {
      const random = new Random('boxes', seed);
      const rotation = aboutAxis([1, 0, 0], random.uniform(0, Math.PI));
      const sides = range(7).map(() => range(3).map(() => random.uniform(0.01, 0.15)));
      const [first, ...rest] = sides.map((size) => block(...size));
      const target = { ...first, ...POSE, rotation };
      const placed = [target, ...(await placeDistractors(target, rest, random))];
      // All share one rotation, so in the target's frame they are boxes along the axes.
      const centers = placed.map(({ position }) => toObject(target, position));
      const blocked = (at, center, gap) => {
        const reach = (other, axis) => (sides[at][axis] + sides[other][axis]) / 2;
        const covered = Math.min(reach(0, 0) - Math.abs(center[0]), sides[at][0], sides[0][0]);
        const meets = (other) =>
          range(3).every(
            (axis) => Math.abs(center[axis] - centers[other][axis]) < reach(other, axis) + gap,
          );
        return covered > 0.75 * sides[0][0] - gap || range(at).some(meets);
      };
      for (let at = 1; at < placed.length; at++) {
        expect(blocked(at, centers[at], 0)).toBe(false);
        const travel = distance(centers[at], [0, 0, 0]);
        const earlier = range(Math.floor(travel / 1e-4)).map((step) =>
          centers[at].map((value) => (value * step * 1e-4) / travel),
        );
        expect(earlier.filter((center) => !blocked(at, center, 1e-4))).toEqual([]);
      }
    }
  });

  it('uncovers a quarter of the true width of a turned target', async () => {
    // Thin diamonds part after a short slide in Z, long before one stops hiding the other.
    const plate = block(0.1, 0.1, 1e-4);
    const target = { ...plate, ...POSE, rotation: aboutAxis([0, 0, 1], Math.PI / 4) };
    const slides = [];
    for (const seed of range(40)) {
      const [{ position }] = await placeDistractors(target, [plate], new Random('plate', seed));
      slides.push(subtract(position, POSE.position));
    }
    for (const [x] of slides.filter(([, , z]) => Math.abs(z) > 0.001)) {
      expect(Math.abs(x)).toBeCloseTo(0.25 * 0.1 * Math.SQRT2, 3);
    }
    const quadrants = slides.map(([x, , z]) => `${x > 0} ${z > 0}`);
    expect(new Set(quadrants).size).toBe(4);
  });

  it('gives the same places again, whether or not the hulls are cached', async () => {
    const fresh = ['mug', 'ball'].map((name) => ({
      name,
      asset: generatedObject(name),
    }));
    const place = (seed) =>
      placeDistractors({ ...fresh[0], ...POSE }, [...fresh, ...fresh], new Random(seed));
    const first = await place(1);
    expect(await place(2)).not.toEqual(first);
    expect(await place(1)).toEqual(first);
  });

  it('refuses what does not fit within a metre, and frees its memory either way', async () => {
    const free = vi.spyOn((await loadRapier()).World.prototype, 'free');
    onTestFinished(() => free.mockRestore());
    const wardrobe = { ...block(0.8, 0.8, 2), name: 'wardrobe' };
    const place = (count) =>
      placeDistractors({ ...wardrobe, ...POSE }, Array(count).fill(wardrobe), new Random(0));
    expect(await place(1)).toHaveLength(1);
    const error = await place(3).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/"wardrobe" within 1 m/);
    expect(free).toHaveBeenCalledTimes(2);
  });
});
