import { State } from '../../cmp/state.js';
import type { SensorAddress, SensorObservation } from '../../embodiment/observation.js';
import { sensorToWorld } from '../../embodiment/proprioception.js';
import { transformPoint } from '../../geometry/pose.js';
import { rotate } from '../../geometry/rotation.js';
import { cross, dot, negate, subtract, Z_AXIS, type Vec3 } from '../../geometry/vector.js';
import type { SensorModule } from '../sensor-module.js';

export interface StrokeSensorOptions {
  readonly id: string;
  readonly address: SensorAddress;
  /** Metres from the sensor to the page. */
  readonly range: number;
}

/** Below this elongation the ink is a dot or a crossing, and runs no one way. */
const MIN_ELONGATION = 0.3;

/**
 * Reads a line of ink. Its State has the page's normal, then the way that the line runs, in the
 * sense that the sensor is travelling. Its feature `elongation` is 0 on a dot and near 1 on a line.
 */
export function strokeSensorModule({ id, address, range }: StrokeSensorOptions): SensorModule {
  let previous: Vec3 | undefined;
  return {
    id,
    step({ observations, proprioception }, { motorOnly }): State {
      const pose = sensorToWorld(proprioception[address.agentId], address.sensorId);
      const { angle, elongation, onInk } = measureInk(
        observations[address.agentId][address.sensorId],
      );
      const location = transformPoint(pose, [0, 0, -range]);
      const normal = rotate(pose.rotation, Z_AXIS);
      const line = rotate(pose.rotation, [Math.cos(angle), Math.sin(angle), 0]);
      const along = dot(line, subtract(location, previous ?? location)) < 0 ? negate(line) : line;
      previous = location;
      return new State({
        location,
        morphologicalFeatures: {
          poseVectors: [normal, along, cross(normal, along)],
          poseFullyDefined: elongation >= MIN_ELONGATION,
          onObject: onInk,
        },
        nonMorphologicalFeatures: { elongation },
        confidence: 1,
        useState: onInk && !motorOnly,
        senderId: id,
        senderType: 'SM',
      });
    },
  };
}

interface Ink {
  readonly onInk: boolean;
  /** Radians from the image's +X towards its +Y, which is up. */
  readonly angle: number;
  readonly elongation: number;
}

/** The second moments of the ink, weighted towards the patch's centre so that its corners do not count. */
function measureInk(observation: SensorObservation): Ink {
  const { width, height } = observation.camera;
  const { valid } = observation.depthImage();
  let [mass, sumX, sumY, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (let pixel = 0; pixel < valid.length; pixel++) {
    if (!valid[pixel]) continue;
    const x = ((pixel % width) - (width >> 1)) / width;
    const y = ((height >> 1) - Math.floor(pixel / width)) / width;
    const weight = Math.exp(-6 * (x * x + y * y));
    mass += weight;
    sumX += weight * x;
    sumY += weight * y;
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
  }
  if (mass === 0) return { onInk: false, angle: 0, elongation: 0 };
  xx -= (sumX * sumX) / mass;
  xy -= (sumX * sumY) / mass;
  yy -= (sumY * sumY) / mass;
  const elongation = Math.hypot(xx - yy, 2 * xy) / (xx + yy + 1e-9);
  return { onInk: true, angle: Math.atan2(2 * xy, xx - yy) / 2, elongation };
}
