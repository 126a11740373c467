import { BoxGeometry, CylinderGeometry, SphereGeometry } from 'three';
import { expect, it } from 'vitest';
import { generatedObject } from '../../../../experiments/io/meshes/load-object.js';
import { rotationError } from '../../../../experiments/scenarios/scoring/rotation-error.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { fromEuler, multiply } from '../../../../frameworks/geometry/rotation.js';
import { assetOf, trianglesOf } from '../../../frameworks/simulator/shapes.js';

const shape = (...geometries) => assetOf(geometries.flatMap(trianglesOf));

const SHAPES = {
  ball: shape(new SphereGeometry(0.04, 48, 24)),
  cylinder: shape(new CylinderGeometry(0.03, 0.03, 0.1, 96)),
  box: shape(new BoxGeometry(0.05, 0.08, 0.12)),
  // Its axis misses the centre of its bounding box.
  prism: shape(new CylinderGeometry(0.05, 0.05, 0.1, 3)),
  tripod: shape(
    new BoxGeometry(0.12, 0.02, 0.02).translate(0.07, 0, 0),
    new BoxGeometry(0.02, 0.08, 0.02).translate(0, 0.05, 0),
    new BoxGeometry(0.02, 0.02, 0.04).translate(0, 0, 0.03),
  ),
  mug: generatedObject('mug'),
  cup: generatedObject('cup'),
};

// Each turn is in the object's own axes: first about x, then y, then z.
it.each([
  ['ball', [0, 0, 130], 130, 0],
  ['cylinder', [0, 77, 0], 77, 0],
  ['cylinder', [180, 0, 0], 180, 0],
  ['cylinder', [6, 180, 0], 180, 6],
  ['cylinder', [0, 0, 170], 170, 10],
  ['box', [0, 0, 0], 0, 0],
  ['box', [4, 0, 0], 4, 4],
  ['box', [0, 175, 0], 175, 5],
  ['box', [90, 0, 0], 90, 90],
  ['prism', [0, 123, 0], 123, 3],
  ['tripod', [0, 3, 0], 3, 3],
  ['tripod', [180, 0, 0], 180, 180],
  ['tripod', [0, 0, 90], 90, 90],
  ['mug', [0, 100, 0], 100, 100],
  ['cup', [0, 100, 0], 100, 0],
])('a %s turned by %j is %i° from the truth and scores %i°', (name, turn, raw, scored) => {
  const truth = new Random(name, ...turn).rotation();
  const { degrees, rawDegrees } = rotationError(
    SHAPES[name],
    truth,
    multiply(truth, fromEuler(turn)),
  );
  expect(rawDegrees).toBeCloseTo(raw, 6);
  expect(Math.abs(degrees - scored)).toBeLessThan(0.3);
  expect(degrees).toBeLessThanOrEqual(rawDegrees);
});

it('does not depend on what was scored before', () => {
  const score = (turn) => rotationError(SHAPES.cylinder, fromEuler([0, 0, 0]), fromEuler(turn));
  const first = score([5, 40, 0]);
  score([80, 10, 30]);
  expect(score([5, 40, 0])).toEqual(first);
});
