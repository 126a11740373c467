import { rotatePoseVectors, State, type PoseVectors } from '../cmp/state.js';
import { centerPixel, unproject } from '../embodiment/camera.js';
import type { Percept, SensorAddress, SensorObservation } from '../embodiment/observation.js';
import { sensorToWorld } from '../embodiment/proprioception.js';
import { transformPoint } from '../geometry/pose.js';
import { ORIGIN, X_AXIS, Y_AXIS, Z_AXIS, type Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';
import { suggest } from '../input/suggest.js';
import { surfaceColor } from './color.js';
import {
  checkFeatureNames,
  deriveFeatures,
  needsColor,
  needsExtent,
  type FeatureName,
  type Measurements,
} from './features.js';
import { fitInverseDepth } from './inverse-depth-fit.js';
import { readPatch } from './patch.js';
import { measureSurface } from './same-surface.js';
import type { SensingContext, SensorModule } from './sensor-module.js';
import type { SurfaceEstimator, SurfaceFit } from './surface-estimator.js';

export interface PatchSensorOptions {
  readonly id: string;
  readonly address: SensorAddress;
  readonly features: readonly FeatureName[];
  /** Metres round the centre that the normal and curvatures describe. Default 0.0025. */
  readonly windowRadius?: number;
  /** Metres; nothing beyond is on the object. Default 0.05 for touch, and no limit for sight. */
  readonly reach?: number;
  /** Per metre. Curvatures closer than this leave their directions undefined. Default 10. */
  readonly pc1IsPc2Threshold?: number;
  readonly estimator?: SurfaceEstimator;
}

/** Like an eye: it reports the surface at the centre of its patch, at any distance. */
export function distantSensorModule(options: PatchSensorOptions): SensorModule {
  return patchSensorModule(options, { reach: Infinity, feelsOffCenter: false });
}

/**
 * Like a fingertip: it senses only what is close. With its centre off the object it still reports
 * the depth and colour of what it touches, which its policy needs to find the way back.
 */
export function surfaceSensorModule(options: PatchSensorOptions): SensorModule {
  return patchSensorModule(options, { reach: 0.05, feelsOffCenter: true });
}

interface Modality {
  readonly reach: number;
  readonly feelsOffCenter: boolean;
}

type Settings = Required<Pick<PatchSensorOptions, 'features' | 'windowRadius' | 'estimator'>> &
  Modality;

/** In the camera's frame. */
interface Reading extends Measurements {
  readonly onObject: boolean;
  readonly location: Vec3;
  readonly fit?: SurfaceFit;
}

/** The pose vectors of a State that has no fitted surface, in the camera's frame. */
const FACING_THE_CAMERA: PoseVectors = [Z_AXIS, X_AXIS, Y_AXIS];

function patchSensorModule(options: PatchSensorOptions, modality: Modality): SensorModule {
  const { id, address, features, pc1IsPc2Threshold = 10 } = options;
  const { windowRadius = 0.0025, reach = modality.reach, estimator = fitInverseDepth } = options;
  checkFeatureNames(features, id);
  if (!(windowRadius > 0 && reach > 0)) {
    throw new InputError(`Sensor module "${id}": windowRadius and reach must be above 0 metres.`);
  }
  const settings = { ...modality, features, windowRadius, reach, estimator };
  const step = (percept: Percept, { motorOnly }: SensingContext): State => {
    const reading = read(observationAt(percept, address, id), settings);
    const { fit, onObject } = reading;
    const pose = sensorToWorld(percept.proprioception[address.agentId], address.sensorId);
    const frame: PoseVectors = fit ? [fit.normal, ...fit.directions] : FACING_THE_CAMERA;
    return new State({
      location: transformPoint(pose, reading.location),
      morphologicalFeatures: {
        poseVectors: rotatePoseVectors(frame, pose),
        poseFullyDefined: !!fit && fit.curvatures[0] - fit.curvatures[1] >= pc1IsPc2Threshold,
        onObject,
      },
      nonMorphologicalFeatures: deriveFeatures(features, reading),
      confidence: 1,
      useState: !!fit && !motorOnly,
      senderId: id,
      senderType: 'SM',
    });
  };
  return { id, step };
}

function read(observation: SensorObservation, settings: Settings): Reading {
  const { features, reach, estimator, windowRadius, feelsOffCenter } = settings;
  const patch = readPatch(observation, reach);
  if (!patch) return { onObject: false, location: ORIGIN, extent: { coverage: 0 } };
  const onObject = patch.anchor === centerPixel(patch.camera);
  const extent = features.some(needsExtent) ? measureSurface(patch) : undefined;
  if (!onObject && !feelsOffCenter) {
    return { onObject, location: ORIGIN, extent: { coverage: extent?.coverage } };
  }
  const color = features.some(needsColor) ? surfaceColor(observation, patch) : undefined;
  if (!onObject) return { onObject, location: ORIGIN, extent, color };
  const fit = estimator(patch, windowRadius);
  const location = fit?.location ?? unproject(patch.camera, patch.anchor, patch.anchorDepth);
  return { onObject, location, extent, color, fit, curvatures: fit?.curvatures };
}

function observationAt(percept: Percept, address: SensorAddress, id: string): SensorObservation {
  const find = <T>(kind: string, name: string, among: Readonly<Record<string, T>>): T => {
    if (Object.hasOwn(among, name)) return among[name];
    const mend = suggest(name, Object.keys(among));
    throw new InputError(`Sensor module "${id}" reads an unknown ${kind}, "${name}". ${mend}`);
  };
  return find('sensor', address.sensorId, find('agent', address.agentId, percept.observations));
}
