import { cellAt, pointAt, project, ROLE } from '../../cmp/scene-view.js';
import type { Action, ActionSpace } from '../../embodiment/actions.js';
import { unproject, type Camera } from '../../embodiment/camera.js';
import type { EmbodiedEnvironment } from '../../embodiment/embodied-environment.js';
import type {
  DepthImage,
  Observations,
  SensorAddress,
  SensorObservation,
} from '../../embodiment/observation.js';
import type { ProprioceptiveState } from '../../embodiment/proprioception.js';
import { IDENTITY } from '../../geometry/pose.js';
import { facing, rotate, toMatrix, type Quaternion } from '../../geometry/rotation.js';
import { clamp } from '../../geometry/scalar.js';
import { FORWARD, normalize, ORIGIN, vectorAt, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import type { AttendedFrame } from '../../sensors/frame/attend.js';
import type { Pixel } from '../../sensors/frame/frame.js';

const SACCADES: ActionSpace = [
  'look_up',
  'look_down',
  'turn_left',
  'turn_right',
  'set_sensor_rotation',
];

export interface SaccadeOptions {
  readonly patch: SensorAddress;
  /** Pixels along each side of the patch. Default 64. */
  readonly patchSize?: number;
}

/**
 * Moves a patch over one RGB-D frame. The camera is at the origin and looks along −Z. A look or a
 * turn moves the patch by as many pixels as it has degrees, and `set_sensor_rotation` aims it.
 * The patch is what an eye turned that way would see, without what is known not to be the object.
 */
export class SaccadeOnImageEnvironment implements EmbodiedEnvironment {
  readonly actionSpaces: Readonly<Record<string, ActionSpace>>;
  /** Where the patch has been since the last reset, ending with where it is. */
  path: Pixel[] = [];
  private readonly patch: SensorAddress;
  private readonly size: number;
  private readonly image: DepthImage;
  private attended: AttendedFrame | undefined;

  constructor({ patch, patchSize = 64 }: SaccadeOptions) {
    this.patch = patch;
    this.size = patchSize;
    this.actionSpaces = { [patch.agentId]: SACCADES };
    this.image = { depth: new Float32Array(patchSize ** 2), valid: new Uint8Array(patchSize ** 2) };
  }

  /** Swaps the frame, and puts the patch at its start. */
  show(attended: AttendedFrame): void {
    this.attended = attended;
    this.path = [attended.start];
  }

  reset(): Observations {
    this.show(this.shown());
    return this.observe();
  }

  step(actions: readonly Action[]): Observations {
    const { width, height } = this.shown().frame;
    const [x, y] = actions.reduce((pixel, action) => this.moved(pixel, action), this.pixel());
    this.path.push([clamp(Math.round(x), 0, width - 1), clamp(Math.round(y), 0, height - 1)]);
    return this.observe();
  }

  proprioception(): ProprioceptiveState {
    const sensors = { [this.patch.sensorId]: { position: ORIGIN, rotation: this.gaze() } };
    return { [this.patch.agentId]: { ...IDENTITY, sensors } };
  }

  addObject(): never {
    throw new InputError('Nothing can be added to a camera frame. Show another frame instead.');
  }

  removeAllObjects(): never {
    throw new InputError('Nothing can be taken from a camera frame. Show another frame instead.');
  }

  close(): void {
    this.attended = undefined;
  }

  private shown(): AttendedFrame {
    if (!this.attended) throw new RangeError('The environment has no frame. Call show first.');
    return this.attended;
  }

  private pixel(): Pixel {
    return this.path[this.path.length - 1];
  }

  private gaze(): Quaternion {
    return facing(normalize(pointAt(this.shown().frame.intrinsics, ...this.pixel(), 1)));
  }

  private moved([x, y]: Pixel, action: Action): Pixel {
    if (action.agentId !== this.patch.agentId || !SACCADES.includes(action.action))
      throw new InputError(
        `"${action.agentId}" cannot ${action.action} on a camera frame. "${this.patch.agentId}" can: ${SACCADES.join(', ')}.`,
      );
    if (action.action === 'set_sensor_rotation') {
      const direction = rotate(action.rotation, FORWARD);
      return direction[2] < 0 ? project(this.shown().frame.intrinsics, direction) : [x, y];
    }
    const amount = 'rotationDegrees' in action ? action.rotationDegrees : 0;
    const pixels = Math.abs(amount) >= 1 ? Math.trunc(amount) : 1;
    if (action.action === 'look_up') return [x, y - pixels];
    if (action.action === 'look_down') return [x, y + pixels];
    return [action.action === 'turn_left' ? x - pixels : x + pixels, y];
  }

  private observe(): Observations {
    const [attended, gaze] = [this.shown(), this.gaze()];
    const { size, image } = this;
    const pixelPitch = 1 / attended.frame.intrinsics.fx;
    const camera = { width: size, height: size, pixelPitch, near: 0, far: Infinity };
    let drawn = false;
    const observation: SensorObservation = {
      camera,
      view: attended.view,
      depthImage(): DepthImage {
        if (!drawn) resample(attended, camera, toMatrix(gaze), image);
        drawn = true;
        return image;
      },
      color(pixel): Vec3 {
        const cell = cellAt(attended.view, ...rotate(gaze, unproject(camera, pixel, 1)));
        return cell < 0 ? ORIGIN : vectorAt(attended.view.colors, 3 * cell);
      },
    };
    return { [this.patch.agentId]: { [this.patch.sensorId]: observation } };
  }
}

/** @param m turns the patch's axes into the camera's */
function resample(
  { frame, view }: AttendedFrame,
  camera: Camera,
  m: readonly number[],
  image: DepthImage,
): void {
  const { width, height, depth } = frame;
  const { fx, fy, cx, cy } = frame.intrinsics;
  const middle = (camera.width - 1) / 2;
  const cellsPerPixel = view.intrinsics.fx / fx;
  for (let row = 0, pixel = 0; row < camera.height; row++) {
    const up = (middle - row) * camera.pixelPitch;
    for (let column = 0; column < camera.width; column++, pixel++) {
      const right = (column - middle) * camera.pixelPitch;
      const perDepth = 1 / (m[8] - m[6] * right - m[7] * up);
      const x = cx + fx * (m[0] * right + m[1] * up - m[2]) * perDepth + 0.5;
      const y = cy - fy * (m[3] * right + m[4] * up - m[5]) * perDepth + 0.5;
      const inside = perDepth > 0 && x >= 0 && y >= 0 && x < width && y < height;
      const cell = ((y * cellsPerPixel) | 0) * view.columns + ((x * cellsPerPixel) | 0);
      const seen = inside && view.roles[cell] >= ROLE.maybe ? depth[(y | 0) * width + (x | 0)] : 0;
      image.depth[pixel] = seen * perDepth;
      image.valid[pixel] = +(seen > 0);
    }
  }
}
