import { PerspectiveCamera, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { centerPixel, createCamera, unproject } from '../../../frameworks/embodiment/camera.js';
import { expectClose } from '../geometry/close.js';

test('at zoom 10 an image spans a fifth of its depth', () => {
  expect(createCamera({ width: 64, height: 64, zoom: 10 }).pixelPitch * 64).toBeCloseTo(0.2, 12);
});

test("three projects each unprojected point back onto its pixel's centre", () => {
  const camera = createCamera({ width: 8, height: 4, zoom: 3 });
  const reference = new PerspectiveCamera((2 * Math.atan(0.5) * 180) / Math.PI, 2);
  reference.zoom = 3;
  reference.updateProjectionMatrix();
  for (let pixel = 0; pixel < 32; pixel++) {
    const point = unproject(camera, pixel, 0.7);
    const { x, y } = new Vector3(...point).project(reference);
    const expected = [(pixel % 8) + 0.5, (pixel >> 3) + 0.5, -0.7];
    expectClose([(x + 1) * 4, (1 - y) * 2, point[2]], expected);
  }
});

test('the centre pixel is on the axis when the size is odd', () => {
  const camera = createCamera({ width: 5, height: 3 });
  expectClose(unproject(camera, centerPixel(camera), 1), [0, 0, -1]);
  expect(centerPixel(createCamera({ width: 64, height: 64 }))).toBe(32 * 64 + 32);
});
