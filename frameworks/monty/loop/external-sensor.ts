import { State } from '../../cmp/state.js';
import { PointHash } from '../../geometry/point-hash.js';
import { dot, ORIGIN, X_AXIS, Y_AXIS, Z_AXIS, type Vec3 } from '../../geometry/vector.js';
import { withoutColor } from '../../sensors/image-patch.js';
import type { SensorModule } from '../../sensors/sensor-module.js';
import type { Sighting } from './sighting.js';

/** Passes the caller's ready States on, and leaves the caller's images to `patchModule`. */
export function externalSensor(
  patchModule: SensorModule,
  latest: () => Sighting | undefined,
): SensorModule {
  const { id } = patchModule;
  return {
    id,
    step(percept, context): State {
      const { state, image } = latest() ?? {};
      if (state)
        return state.with({ senderId: id, useState: state.useState && !context.motorOnly });
      if (!image) return offObject(id);
      const sensed = patchModule.step(percept, context);
      return image.rgb ? sensed : withoutColor(sensed);
    },
  };
}

/**
 * A matcher counts each State as fresh evidence, so a robot that is stuck would talk it into an
 * answer. This holds back a State from a place that has been sensed before.
 * @param radius metres within which two readings of one side are of one place
 * @param applies whether to hold one back now
 */
export function withoutRepeats(
  module: SensorModule,
  radius: number,
  applies: () => boolean,
): SensorModule {
  const places = new PointHash(radius);
  const normals: Vec3[] = [];
  return {
    id: module.id,
    step(percept, context): State {
      const state = module.step(percept, context);
      if (!state.useState || !state.onObject) return state;
      const { location, normal } = state;
      if (places.near(location).some((place) => dot(normals[place], normal) > 0))
        return applies() ? state.with({ useState: false }) : state;
      places.add(location);
      normals.push(normal);
      return state;
    },
  };
}

function offObject(senderId: string): State {
  return new State({
    location: ORIGIN,
    morphologicalFeatures: {
      poseVectors: [Z_AXIS, X_AXIS, Y_AXIS],
      poseFullyDefined: false,
      onObject: false,
    },
    nonMorphologicalFeatures: {},
    ...{ confidence: 1, useState: false, senderId, senderType: 'SM' },
  });
}
