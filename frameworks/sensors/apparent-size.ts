import { unproject } from '../embodiment/camera.js';
import type { SensorObservation } from '../embodiment/observation.js';
import { boundsOf, longestSide } from '../geometry/vector.js';

/**
 * Metres: the longest side of the box round all that a depth image shows, in the camera's axes.
 * Undefined if it shows nothing, or something that runs out of the image.
 */
export function apparentSize(view: SensorObservation): number | undefined {
  const { camera } = view;
  const { depth, valid } = view.depthImage();
  const points: number[] = [];
  let nearest = Infinity;
  for (let pixel = 0; pixel < valid.length; pixel++) {
    if (!valid[pixel]) continue;
    const [row, column] = [Math.floor(pixel / camera.width), pixel % camera.width];
    if (row % (camera.height - 1) === 0 || column % (camera.width - 1) === 0) return undefined;
    points.push(...unproject(camera, pixel, depth[pixel]));
    nearest = Math.min(nearest, depth[pixel]);
  }
  // The points are pixels' centres, and the outline lies half a pixel beyond them on each side.
  return points.length > 0
    ? longestSide(boundsOf(points)) + camera.pixelPitch * nearest
    : undefined;
}
