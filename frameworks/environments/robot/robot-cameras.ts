import { createCamera } from '../../embodiment/camera.js';
import type {
  Observations,
  SensorAddress,
  SensorObservation,
} from '../../embodiment/observation.js';
import { sensorToWorld, type ProprioceptiveState } from '../../embodiment/proprioception.js';
import { IDENTITY, type Pose } from '../../geometry/pose.js';
import { add } from '../../geometry/vector.js';
import { Renderer } from '../../simulator/render/renderer.js';
import type { SceneObject, View } from '../../simulator/render/scene.js';
import type { SensorSpec } from '../../simulator/simulator.js';
import { LOOKING_DOWN, WORK_CENTRE } from './table.js';

export const RETINA: SensorAddress = { agentId: 'overhead', sensorId: 'retina' };
/** It looks straight down, with the arm's base just beyond the top of its image. */
export const OVERHEAD: Pose = { position: add(WORK_CENTRE, [0, 1.3, 0]), rotation: LOOKING_DOWN };

const RETINA_CAMERA = createCamera({ width: 320, height: 240, hfov: 50 });
export const RETINA_BYTES = 3 * RETINA_CAMERA.width * RETINA_CAMERA.height;

/** The overhead camera, and those on the wrist. Nothing is drawn until it is read. */
export class RobotCameras {
  /** In the wrist's frame, by id. */
  readonly mounts: Readonly<Record<string, Pose>>;
  private readonly agentId: string;
  private readonly wrist: ReadonlyMap<string, Renderer>;
  private readonly retina: Renderer = new Renderer(RETINA_CAMERA);

  constructor(agentId: string, sensors: readonly SensorSpec[]) {
    this.agentId = agentId;
    this.wrist = new Map(sensors.map((spec) => [spec.id, new Renderer(createCamera(spec))]));
    this.mounts = Object.fromEntries(
      sensors.map(({ id, position = IDENTITY.position, rotation = IDENTITY.rotation }) => [
        id,
        { position, rotation },
      ]),
    );
  }

  observe(objects: readonly SceneObject[], state: ProprioceptiveState): Observations {
    const wrist = [...this.wrist].map(([id, renderer]) => {
      const cameraToWorld = sensorToWorld(state[this.agentId], id);
      return [id, seenBy(renderer, { objects, cameraToWorld })] as const;
    });
    return {
      [this.agentId]: Object.fromEntries(wrist),
      [RETINA.agentId]: { [RETINA.sensorId]: this.overhead(objects) },
    };
  }

  overhead(objects: readonly SceneObject[]): SensorObservation {
    return seenBy(this.retina, { objects, cameraToWorld: OVERHEAD });
  }

  /** The overhead image as red, green and blue bytes, row by row. */
  photograph(objects: readonly SceneObject[]): Uint8Array {
    const observation = this.overhead(objects);
    const rgb = new Uint8Array(RETINA_BYTES);
    for (let at = 0; at < rgb.length; at += 3) rgb.set(observation.color(at / 3), at);
    return rgb;
  }
}

function seenBy(renderer: Renderer, view: View): SensorObservation {
  return {
    camera: renderer.camera,
    depthImage: () => renderer.depthImage(view),
    color: (pixel) => renderer.color(view, pixel),
  };
}
