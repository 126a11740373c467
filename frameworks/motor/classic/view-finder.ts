import { centerPixel } from '../../embodiment/camera.js';
import type { Percept, SensorAddress } from '../../embodiment/observation.js';

/** A sensor that only steers. */
export interface ViewFinder extends SensorAddress {
  /** Metres. Whatever is nearer counts as the object. */
  readonly backdrop: number;
}

/** Metres to the object at the image's centre, if it is there. */
export function depthAtCenter(percept: Percept, finder: ViewFinder): number | undefined {
  const view = percept.observations[finder.agentId][finder.sensorId];
  const { depth, valid } = view.depthImage();
  const center = centerPixel(view.camera);
  return valid[center] && depth[center] < finder.backdrop ? depth[center] : undefined;
}
