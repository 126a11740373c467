import { lookAt } from '../../../embodiment/camera.js';
import { transformPoint } from '../../../geometry/pose.js';
import { distance, ORIGIN, type Vec3 } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import { DebugLines } from '../../render/debug-lines.js';
import type { Picture, PictureOptions } from '../../render/photograph.js';
import type { Simulator } from '../../simulator.js';
import type { Drive, DriveStep } from './robot-drive.js';

const PATH: Vec3 = [40, 110, 255];
const CLEAR: Vec3 = [0, 200, 60];
const COLLIDING: Vec3 = [255, 0, 0];
/** In the robot's frame: behind it and above it, but under a ceiling. */
const CAMERA: Vec3 = [-1, 1.4, 0];

export type DrivePictureOptions = Partial<Omit<PictureOptions, 'lines'>>;

/** The robot from behind: its path in blue, and its footprint in green, or red if it collides. */
export function robotNavDebugImage(
  simulator: Simulator,
  { path, offsets, radius }: Pick<Drive, 'path' | 'offsets' | 'radius'>,
  { pose, colliding }: DriveStep,
  options: DrivePictureOptions = {},
): Picture {
  const color = colliding ? COLLIDING : CLEAR;
  const lines = new DebugLines().setWidth(2).path(path, PATH, 0.05).pushTransform(pose);
  for (const [x, z] of offsets) lines.circle([x, 0, z], radius, color);
  lines.line(ORIGIN, [2 * radius + 0.1, 0, 0], color);
  // The camera comes nearer when a wall would stand between it and the robot.
  const views = [1, 0.5, 0].map((share) =>
    transformPoint(pose, [share * CAMERA[0] - 0.01, CAMERA[1], 0]),
  );
  const seesRobot = (eye: Vec3): boolean => {
    const [depth] = simulator.photograph(lookAt(eye, pose.position), { width: 1, height: 1 }).depth;
    return depth === 0 || depth > 0.95 * distance(eye, pose.position);
  };
  const camera = lookAt(views.find(seesRobot) ?? views[2], pose.position);
  return simulator.photograph(camera, {
    width: 512,
    height: 512,
    hiddenOpacity: 0.4,
    ...options,
    lines,
  });
}

/** A drive as a film, by default of 10 frames a second, each rendered when it is asked for. */
export function* robotNavDebugFrames(
  simulator: Simulator,
  drive: Drive,
  { every = 6, ...options }: DrivePictureOptions & { readonly every?: number } = {},
): Generator<Picture, void> {
  if (!Number.isInteger(every) || every < 1)
    throw new InputError('"every" must be a whole number of steps, from 1.');
  for (const [index, step] of drive.steps.entries()) {
    if (index % every === 0 || index === drive.steps.length - 1)
      yield robotNavDebugImage(simulator, drive, step, options);
  }
}
