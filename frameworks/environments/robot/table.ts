import { unproject } from '../../embodiment/camera.js';
import type { DepthImage, SensorObservation } from '../../embodiment/observation.js';
import { transformPoint, type Pose } from '../../geometry/pose.js';
import { aboutAxis, conjugate, rotate } from '../../geometry/rotation.js';
import { X_AXIS, Y_AXIS, type Bounds, type Vec3 } from '../../geometry/vector.js';

/** Metres. Its top is the plane y = 0, and the arm stands on it at the origin. */
export const TABLE: Bounds = { min: [-0.55, -0.05, -0.2], max: [0.55, 0, 0.95] };
/** Where the arm reaches best. */
export const WORK_CENTRE: Vec3 = [0, 0, 0.55];
/** Turns −Z to face the table, with +Y towards the arm's base. */
export const LOOKING_DOWN = aboutAxis(X_AXIS, -Math.PI / 2);

/** Metres. What is lower than this is taken for the table. */
const MIN_HEIGHT = 0.002;

/** A camera's image without the table, which a robot knows by its height. */
export function withoutTable(observation: SensorObservation, pose: Pose): SensorObservation {
  const { camera } = observation;
  const { width, height, pixelPitch } = camera;
  const up = rotate(conjugate(pose.rotation), Y_AXIS);
  const mask = (): DepthImage => {
    const { depth, valid: seen } = observation.depthImage();
    const valid = new Uint8Array(seen.length);
    for (let row = 0, pixel = 0; row < height; row++) {
      const rise = ((height - 1) / 2 - row) * pixelPitch * up[1] - up[2];
      for (let column = 0; column < width; column++, pixel++) {
        const slope = rise + (column - (width - 1) / 2) * pixelPitch * up[0];
        if (pose.position[1] + depth[pixel] * slope > MIN_HEIGHT) valid[pixel] = seen[pixel];
      }
    }
    return { depth, valid };
  };
  let image: DepthImage | undefined;
  return {
    camera,
    depthImage: () => (image ??= mask()),
    color: (pixel) => observation.color(pixel),
  };
}

/** The points, in the world, that a camera sees standing on the table. */
export function surveyTable(observation: SensorObservation, pose: Pose): Vec3[] {
  const { depth, valid } = withoutTable(observation, pose).depthImage();
  const points: Vec3[] = [];
  for (let pixel = 0; pixel < valid.length; pixel++) {
    if (valid[pixel])
      points.push(transformPoint(pose, unproject(observation.camera, pixel, depth[pixel])));
  }
  return points;
}
