import type { SceneView } from '../cmp/scene-view.js';
import type { Vec3 } from '../geometry/vector.js';
import type { Camera } from './camera.js';
import type { ProprioceptiveState } from './proprioception.js';

/** Row by row from the top left. */
export interface DepthImage {
  /** Metres along the optical axis. It means nothing where `valid` is 0. */
  readonly depth: Float32Array;
  /** 1 where the pixel saw a surface. */
  readonly valid: Uint8Array;
}

/**
 * What one RGB-D sensor sees. Nothing is computed until it is read, and buffers are reused:
 * read it before the environment's next step, and copy what you keep.
 */
export interface SensorObservation {
  readonly camera: Camera;
  depthImage(): DepthImage;
  /** Red, green and blue, from 0 to 255; black where nothing is seen. */
  color(pixel: number): Vec3;
  /** The whole camera frame, if the sensor is a patch on one. */
  readonly view?: SceneView;
}

/** By agent id, then by sensor id. */
export type Observations = Readonly<Record<string, Readonly<Record<string, SensorObservation>>>>;

/** Everything that the mind is given in one step. */
export interface Percept {
  readonly observations: Observations;
  readonly proprioception: ProprioceptiveState;
}

export interface SensorAddress {
  readonly agentId: string;
  readonly sensorId: string;
}
