import { rotatePoseVectors, State, type PoseVectors } from '../../cmp/state.js';
import type { Percept } from '../../embodiment/observation.js';
import { sensorToWorld } from '../../embodiment/proprioception.js';
import { transformPoint } from '../../geometry/pose.js';
import { vectorAt, X_AXIS, Y_AXIS, Z_AXIS } from '../../geometry/vector.js';
import { checkFeatureNames, deriveFeatures, needsColor } from '../features.js';
import type { PatchSensorOptions } from '../patch-sensor-module.js';
import type { SensingContext, SensorModule } from '../sensor-module.js';
import { fitCurvatures, type Curvatures } from './curvatures.js';
import { NORMAL_METHODS } from './normals.js';
import { readPointCloud, type PointCloud } from './point-cloud.js';

export interface ClassicSensorOptions extends Pick<
  PatchSensorOptions,
  'id' | 'address' | 'features' | 'pc1IsPc2Threshold'
> {
  readonly surfaceNormalMethod: keyof typeof NORMAL_METHODS;
  readonly weightCurvature: boolean;
  /** Metres. Whatever is not nearer is background: Monty uses 1 for sight and 0.05 for touch. */
  readonly backdrop: number;
  /** Whether it reports depth and colour with its centre off the object, as touch does. */
  readonly feelsOffCenter: boolean;
}

/** Monty's normal where there is none is the world's +Z, and its surface policy steers by it. */
const NO_FRAME: PoseVectors = [Z_AXIS, X_AXIS, Y_AXIS];

/** Monty's sensor module: the centre pixel's point and colour, and fits over the whole patch. */
export function classicSensorModule(options: ClassicSensorOptions): SensorModule {
  const { id, address, features, pc1IsPc2Threshold = 10 } = options;
  checkFeatureNames(features, id);
  const wantsColor = features.some(needsColor);
  const step = (percept: Percept, { motorOnly }: SensingContext): State => {
    const observation = percept.observations[address.agentId][address.sensorId];
    const pose = sensorToWorld(percept.proprioception[address.agentId], address.sensorId);
    const cloud = readPointCloud(observation, options.backdrop);
    const { center, extent } = cloud;
    const onObject = cloud.onObject[center] === 1;
    const fit = onObject ? fitSurface(cloud, options) : undefined;
    const felt = onObject || (options.feelsOffCenter && extent.coverage !== 0);
    return new State({
      location: transformPoint(pose, vectorAt(cloud.points, 3 * center)),
      morphologicalFeatures: {
        poseVectors: fit ? rotatePoseVectors(fit.frame, pose) : NO_FRAME,
        poseFullyDefined:
          !!fit?.curvatures && fit.curvatures[0] - fit.curvatures[1] >= pc1IsPc2Threshold,
        onObject,
      },
      nonMorphologicalFeatures: deriveFeatures(features, {
        extent: felt ? extent : { coverage: extent.coverage },
        color: felt && wantsColor ? observation.color(center) : undefined,
        curvatures: fit?.curvatures,
      }),
      confidence: 1,
      useState: !!fit?.curvatures && !motorOnly,
      senderId: id,
      senderType: 'SM',
    });
  };
  return { id, step };
}

/** Makes the episode's first frame motor-only, as the surface agent's is: it has yet to orient. */
export function withoutFirstFrame(module: SensorModule): SensorModule {
  let frames = 0;
  return {
    id: module.id,
    step: (percept, context) =>
      module.step(percept, frames++ === 0 ? { ...context, motorOnly: true } : context),
  };
}

/** In the camera's frame. A sliver of surface has a normal, but no curvatures. */
interface Fit {
  readonly frame: PoseVectors;
  readonly curvatures?: Curvatures['curvatures'];
}

function fitSurface(cloud: PointCloud, options: ClassicSensorOptions): Fit | undefined {
  const normal = NORMAL_METHODS[options.surfaceNormalMethod](cloud);
  if (!normal) return undefined;
  const bend = fitCurvatures(cloud, normal, options.weightCurvature);
  if (!bend) return { frame: [normal, X_AXIS, Y_AXIS] };
  return { frame: [normal, ...bend.directions], curvatures: bend.curvatures };
}
