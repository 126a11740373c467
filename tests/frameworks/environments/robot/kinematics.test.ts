import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  CAMERA_MOUNT,
  FINGER_LINK,
  fingerPoses,
  handPose,
  HOME,
  JOINT_LIMITS,
  withinLimits,
} from '../../../../frameworks/environments/robot/arm.js';
import { inverseKinematics } from '../../../../frameworks/environments/robot/inverse-kinematics.js';
import { RoutePlanner } from '../../../../frameworks/environments/robot/route-planner.js';
import { compose, IDENTITY, transformPoint } from '../../../../frameworks/geometry/pose.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { facing, rotationBetween } from '../../../../frameworks/geometry/rotation.js';
import { distance } from '../../../../frameworks/geometry/vector.js';

describe('forward kinematics', () => {
  it('agrees with a planar arm worked by hand', () => {
    expect(distance(handPose(Array(9).fill(0)).position, [0, 1.306, 0])).toBeLessThan(1e-9);
    const [a, b, c] = [0.4, 0.4 + 0.9, 0.4 + 0.9 + 0.5];
    const out = 0.42 * Math.sin(a) + 0.4 * Math.sin(b) + 0.126 * Math.sin(c);
    const up = 0.36 + 0.42 * Math.cos(a) + 0.4 * Math.cos(b) + 0.126 * Math.cos(c);
    const { position } = handPose([Math.PI / 2, 0.4, 0, 0.9, 0, 0.5, 1, 0, 0]);
    expect(distance(position, [out, up, 0])).toBeLessThan(1e-9);
  });

  it('keeps the fingertips from crossing, whatever is asked', () => {
    const angle = fc.double({ min: -4, max: 4, noNaN: true });
    fc.assert(
      fc.property(fc.array(angle, { minLength: 9, maxLength: 9 }), (asked) => {
        const joints = withinLimits(asked);
        const [, left, , right] = fingerPoses(IDENTITY, joints).map(
          (pose) => transformPoint(pose, [0, FINGER_LINK[1], 0])[0],
        );
        expect(right - left).toBeGreaterThan(FINGER_LINK[0] - 1e-9);
        expect(joints[8]).toBeLessThanOrEqual(2 * joints[7]);
      }),
      { seed: 1 },
    );
  });
});

describe('inverse kinematics', () => {
  it('finds nearly every pose that a posture gives, exactly and within the limits', () => {
    const random = new Random(5);
    let found = 0;
    for (let trial = 0; trial < 300; trial++) {
      const hand = handPose(JOINT_LIMITS.map((limit) => random.uniform(-limit, limit)));
      const postures = inverseKinematics(hand, HOME);
      if (postures.length > 0) found++;
      for (const joints of postures.slice(0, 5)) {
        expect(distance(handPose(joints).position, hand.position)).toBeLessThan(1e-7);
        expect(rotationBetween(handPose(joints).rotation, hand.rotation)).toBeLessThan(1e-6);
        expect(withinLimits(joints)).toEqual(joints);
      }
    }
    expect(found).toBeGreaterThan(294);
  });

  it('has no answer beyond the reach, or inside the shoulder', () => {
    for (const y of [1.31, 0.36 + 0.126, 0.5])
      expect(inverseKinematics({ ...IDENTITY, position: [0, y, 0] }, HOME)).toEqual([]);
  });
});

describe('the route planner', () => {
  const planner = new RoutePlanner([
    [-0.05, 0.2, 0.5],
    [0.05, 0.2, 0.6],
  ]);
  const camera = (position, direction) => ({ position, rotation: facing(direction) });

  it('ends with the camera where it was asked', () => {
    const wanted = camera([0.2, 0.12, 0.55], [-1, -0.3, 0]);
    const reached = compose(handPose(planner.route(HOME, wanted).at(-1)), CAMERA_MOUNT);
    expect(distance(reached.position, wanted.position)).toBeLessThan(1e-7);
  });

  it.each([
    ['inside the obstacle', [0, 0.15, 0.55], [0, -1, 0]],
    ['under the table', [0.3, -0.1, 0.4], [0, -1, 0]],
    ['that puts the wrist through the table', [0.3, 0.08, 0.4], [0, 1, 0]],
    ['out of reach', [0, 0.3, 1.2], [0, -1, 0]],
  ])('declines a pose %s', (_, position, direction) => {
    expect(planner.route(HOME, camera(position, direction))).toBeUndefined();
  });
});
