import { expect, it } from 'vitest';
import { findObjects, selectObjects } from '../../../../experiments/io/meshes/find-objects.js';
import { loadObject } from '../../../../experiments/io/meshes/load-object.js';
import { rotationError } from '../../../../experiments/scenarios/scoring/rotation-error.js';
import { unproject } from '../../../../frameworks/embodiment/camera.js';
import {
  facing,
  fromEuler,
  NO_ROTATION,
  rotate,
} from '../../../../frameworks/geometry/rotation.js';
import { along, length, negate } from '../../../../frameworks/geometry/vector.js';
import { photograph } from '../../../frameworks/simulator/shapes.js';
import { realData } from '../../../support/files.js';

function scan(context, name) {
  const sources = findObjects([realData(context, 'ycb')], { units: 'm', up: 'z' });
  return loadObject(selectObjects(sources, [name], 'ycb')[0], expect.unreachable);
}

it('stands the red mug upright with its handle to the right', async (context) => {
  const asset = await scan(context, 'mug');
  const down = (x) => asset.castRay([x, 1, 0], [0, -1, 0]).point[1];
  expect(down(-0.012)).toBeLessThan(-0.02);
  expect(down(0.05)).toBeGreaterThan(0);
  expect(asset.castRay([0.045, 0, 1], [0, 0, -1])).toBeUndefined();
  const [red, green, blue] = photograph(
    [{ asset }],
    { position: [0, 0, 0.2] },
    { width: 1, height: 1 },
  ).seen.color(0);
  expect(red).toBeGreaterThan(1.5 * Math.max(green, blue));
});

it.for(['banana', 'golf_ball', 'spoon'])(
  'renders patches of the %s as rays see them',
  async (name, context) => {
    const asset = await scan(context, name);
    for (const { point, normal } of asset.sampleSurface(12)) {
      const pose = { position: along(point, normal, 0.025), rotation: facing(negate(normal)) };
      const { seen } = photograph([{ asset }], pose, {
        width: 64,
        height: 64,
        zoom: 10,
        near: 1e-4,
      });
      const { depth, valid } = seen.depthImage();
      for (let pixel = 0; pixel < valid.length; pixel += 37) {
        const ray = unproject(seen.camera, pixel, 1);
        const reach = asset.castRay(pose.position, rotate(pose.rotation, ray))?.distance ?? 0;
        expect(valid[pixel] * depth[pixel]).toBeCloseTo(reach / length(ray), 6);
      }
    }
  },
);

it('forgives a spun bowl, but not a spun mug', async (context) => {
  const spun = fromEuler([0, 120, 0]);
  expect(rotationError(await scan(context, 'bowl'), NO_ROTATION, spun).degrees).toBeLessThan(3);
  expect(rotationError(await scan(context, 'mug'), NO_ROTATION, spun).degrees).toBeCloseTo(120, 0);
});
