import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compose, transformPoint } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { aboutAxis, rotate, rotationBetween } from '../../../frameworks/geometry/rotation.js';
import { add, distance, scale, subtract } from '../../../frameworks/geometry/vector.js';
import { Hypotheses } from '../../../frameworks/registration/hypotheses.js';
import { movePose, POSE_SIZE } from '../../../frameworks/registration/packed-pose.js';
import { PoseRefiner } from '../../../frameworks/registration/pose-refiner.js';
import { ellipsoid, indexOf, readingsOf } from '../learning/solids.js';

const forSeeds = (check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => void check(new Random(seed))),
    { seed: 11, numRuns: 50 },
  );
const poseOf = (random) => ({ rotation: random.rotation(), position: random.direction() });

function hypothesesOf(...poses) {
  const hypotheses = new Hypotheses(poses.length);
  for (const pose of poses) hypotheses.add(0, pose);
  return hypotheses;
}

it('moves a pose as composing it with a turn about the centre and a shift does', () =>
  forSeeds((random) => {
    const [pose, axis, center, shift] = [
      poseOf(random),
      ...[0, 1, 2].map(() => random.direction()),
    ];
    const size = random.uniform(0, 1);
    const hypotheses = hypothesesOf(poseOf(random), pose);
    movePose(hypotheses.poses, POSE_SIZE, Float64Array.of(...scale(axis, size), ...shift), center);
    const rotation = aboutAxis(axis, 2 * Math.atan(size / 2));
    const expected = compose(
      { rotation, position: add(shift, subtract(center, rotate(rotation, center))) },
      pose,
    );
    expect(rotationBetween(hypotheses.bodyToModel(1).rotation, expected.rotation)).toBeLessThan(
      1e-6,
    );
    expect(distance(hypotheses.bodyToModel(1).position, expected.position)).toBeLessThan(1e-9);
  }));

it('takes two poses for one only if both their turn and their gap at a point are small enough', () =>
  forSeeds((random) => {
    const [a, b, point] = [poseOf(random), poseOf(random), random.direction()];
    const cosine = Math.cos(rotationBetween(a.rotation, b.rotation));
    const metres = distance(transformPoint(a, point), transformPoint(b, point));
    const same = (wider, further) =>
      hypothesesOf(a).samePose(0, hypothesesOf(a, b), 1, point, {
        cosine: cosine - wider,
        metres: metres + further,
      });
    expect([same(1e-6, 1e-6), same(-1e-6, 1e-6), same(1e-6, -1e-6)]).toEqual([true, false, false]);
  }));

it('lets a reading pull a pose only as far as it is believed', () => {
  const ball = ellipsoid([0.04, 0.04, 0.04]);
  const index = indexOf(ball);
  const shiftBy = (confidence) => {
    const shifted = ball
      .slice(0, 200)
      .map((state) => state.with({ location: add(state.location, [0.001, 0, 0]), confidence }));
    const pose = hypothesesOf({ position: [0, 0, 0], rotation: aboutAxis([1, 0, 0], 0) });
    new PoseRefiner().refine(index, pose, 0, readingsOf([...ball.slice(0, 200), ...shifted]), 5);
    return -1000 * pose.bodyToModel(0).position[0];
  };
  for (const confidence of [0, 0.5, 1])
    expect(shiftBy(confidence)).toBeCloseTo(confidence / (1 + confidence), 1);
});
