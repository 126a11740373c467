import { describe, expect, test } from 'vitest';
import * as nav from '../../../../experiments/navigation.js';
import { IDENTITY } from '../../../../frameworks/geometry/pose.js';
import { aboutAxis, rotate } from '../../../../frameworks/geometry/rotation.js';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { X_AXIS, Y_AXIS } from '../../../../frameworks/geometry/vector.js';
import { planDistance } from '../../../../frameworks/simulator/navigation/ground-plan.js';
import { Simulator } from '../../../../frameworks/simulator/simulator.js';
import { block, floor, prefabOf, sceneOf } from './floors.js';

/** A roofed room of 8 × 4 m, split at x = 4 by a wall with a door 0.8 m wide; and a larger yard. */
const scene = sceneOf([
  floor(0, 0, 8, 4),
  block([0, 2.5, 0], [8, 2.6, 4]),
  block([3.9, 0, 0], [4.1, 2.5, 2.6]),
  block([3.9, 0, 3.4], [4.1, 2.5, 4]),
  floor(12, 0, 19, 7),
]);
const pathFinder = await nav.buildNavMesh(scene, { cellHeight: 0.02 });
const simulator = new Simulator({ scene });
const physics = await simulator.startPhysics();
const world = { scene, pathFinder, physics };
const room = pathFinder.getIsland([1, 0, 1]);

function standing(context, size, position) {
  const object = simulator.objects.add(prefabOf('box', 'object', [block([0, 0, 0], size)]), {
    position,
  });
  context.onTestFinished(() => simulator.objects.remove(object));
  return object;
}

describe('occlusion', () => {
  test('one clear ray is enough, and targets and ignored objects do not block', (context) => {
    const occluded = (options) =>
      nav.snapPointIsOccluded(physics, [3, 0.5, 1], [1, 0, 1], { height: 1.5, ...options });
    expect(occluded({})).toBe(false);
    const beam = standing(context, [0.1, 0.6, 2], [2, 1.1, 1]);
    expect(occluded({})).toBe(false);
    expect(occluded({ granularity: 2 })).toBe(true);
    expect(occluded({ granularity: 2, ignore: [beam] })).toBe(false);
    expect(occluded({ granularity: 2, targets: [beam] })).toBe(false);
    expect(() => occluded({ granularity: 0 })).toThrow('above 0');
    expect(() => nav.snapPointIsOccluded(physics, [NaN, 0, 0], [1, 0, 1], { height: 1 })).toThrow(
      'finite',
    );
  });

  test('a snap moves from behind a screen to where the target shows', (context) => {
    const target = [2, 1, -0.5];
    const options = { height: 1.5, island: room };
    expect(nav.unoccludedNavmeshSnap(world, target, options)).toEqual(
      pathFinder.snapPoint(target, room),
    );
    expect(nav.isAccessible(world, target, { ...options, navToMinDistance: 0.7 })).toBe(true);
    standing(context, [0.8, 2.4, 0.05], [2, 1.2, -0.1]);
    const [x, , z] = nav.unoccludedNavmeshSnap(world, target, options);
    expect(Math.abs(x - 2) / (z + 0.5)).toBeGreaterThan(1);
    expect(nav.isAccessible(world, target, { ...options, navToMinDistance: 0.7 })).toBe(false);
    expect(nav.unoccludedNavmeshSnap(world, [4, 1, 1], options)).toBeUndefined();
    expect(nav.isAccessible(world, [4, 1, 1], { ...options, navToMinDistance: -1 })).toBe(true);
  });

  test('an embodied snap faces the target, with its footprint on the mesh and its body clear', (context) => {
    const target = [3.7, 1, 1];
    const options = { height: 1.5, island: room, minSampleDist: 0.1, testBatchSize: 100 };
    const bare = nav.embodiedUnoccludedNavmeshSnap(world, target, options);
    const forward = rotate(aboutAxis(Y_AXIS, bare.yaw), X_AXIS);
    const gap = planDistance(bare.point, target);
    expect(bare.point[0] + gap * forward[0]).toBeCloseTo(3.7);
    expect(bare.point[2] + gap * forward[2]).toBeCloseTo(1);
    const nosed = nav.embodiedUnoccludedNavmeshSnap(world, target, {
      ...options,
      offsets: [[0.6, 0]],
      orientationNoise: 0.1,
    });
    expect(nosed.point[0] + 0.6 * Math.cos(nosed.yaw)).toBeLessThan(3.9);
    const body = standing(context, [1.2, 1, 1.2], [15, 5, 3]);
    const outcomes = [];
    const onCandidate = (_, outcome) => outcomes.push(outcome);
    const { point, yaw } = nav.embodiedUnoccludedNavmeshSnap(world, target, {
      ...options,
      body,
      onCandidate,
    });
    expect(point[0] + 0.6 * (Math.abs(Math.cos(yaw)) + Math.abs(Math.sin(yaw)))).toBeLessThan(3.9);
    expect([outcomes[0], outcomes.at(-1)]).toEqual(['collides', 'fits']);
    expect(body.position).toEqual([15, 5, 3]);
    expect(
      nav.embodiedUnoccludedNavmeshSnap(world, target, {
        ...options,
        body,
        ignoreCollisions: [simulator.stage],
      }),
    ).toEqual(bare);
  });
});

test('the largest island may have to be indoors, and sampling always ends', () => {
  const yard = pathFinder.getIsland([15, 0, 3]);
  expect(nav.getLargestIslandIndex(world)).toBe(yard);
  expect(nav.getLargestIslandIndex(world, { allowOutdoor: false })).toBe(room);
  expect(nav.isOutdoor(world, yard)).toBe(true);
  expect(nav.isOutdoor(world, room, { minSampleDist: 100 })).toBe(false);
});

describe('driving', () => {
  test('a footprint collides off its island, and far from any', () => {
    const at = (position, island) =>
      nav.isCollision(
        pathFinder,
        { ...IDENTITY, position },
        [
          [0, 0],
          [0.5, 0],
        ],
        island,
      );
    expect([at([2, 0, 1]), at([3.5, 0, 1]), at([99, 0, 0]), at([15, 0, 3], room)]).toEqual([
      false,
      true,
      true,
      true,
    ]);
  });

  test('the controller follows a circle, and turns take the shorter way', () => {
    const control = new nav.SimpleVelocityControlEnv();
    const { position } = range(60).reduce(
      (pose) => control.act(pose, [Math.PI, Math.PI]),
      IDENTITY,
    );
    expect(planDistance(position, [0, 0, -2])).toBeLessThan(0.06);
    expect(nav.computeTurn([0, -1], 2, [1, 0])).toEqual([0, 2]);
    expect(nav.computeTurn([0, 1], 2, [1, 0])).toEqual([0, -2]);
  });

  const [start, goal] = [
    [2, 0, 1],
    [6, 0, 1],
  ];
  const wide = [
    [0, 0.6],
    [0, -0.6],
  ];

  test('a door lets a narrow robot through, and not a wide one', async () => {
    const passes = (offsets, to = goal, more = {}) =>
      nav.pathIsNavigableGivenRobot(world, start, to, {
        offsets,
        collisionRateThreshold: 0.02,
        ...more,
      });
    expect(await passes([[0, 0]])).toBe(true);
    expect(await passes([[0, 0]], goal, { angularSpeed: 50, linearSpeed: 30 })).toBe(true);
    expect(await passes(wide)).toBe(false);
    expect(await passes([[0, 0]], [15, 0, 3])).toBe(false);
    await expect(passes([[0, 0]], goal, { linearSpeed: 0 })).rejects.toThrow('Raise its speeds');
  });

  test('the debug frames show the path, and the footprint in red when it collides', async () => {
    const drive = await nav.driveRobot(world, start, goal, { offsets: wide });
    expect(planDistance(drive.steps.at(-1).pose.position, goal)).toBeLessThanOrEqual(0.25);
    const size = { width: 96, height: 96 };
    const shows = ({ rgb }, color) =>
      range(96 * 96).some((pixel) =>
        color.every((value, k) => Math.abs(rgb[3 * pixel + k] - value) < 60),
      );
    const hit = nav.robotNavDebugImage(
      simulator,
      drive,
      { ...drive.steps[0], colliding: true },
      size,
    );
    const frames = [...nav.robotNavDebugFrames(simulator, drive, { ...size, every: 200 })];
    expect(frames).toHaveLength(Math.ceil((drive.steps.length - 1) / 200) + 1);
    expect(
      [
        [40, 110, 255],
        [0, 200, 60],
        [255, 0, 0],
      ].map((color) => shows(frames[0], color)),
    ).toEqual([true, true, false]);
    expect(shows(hit, [255, 0, 0])).toBe(true);
  });
});
