import type { Action } from '../../embodiment/actions.js';
import { unproject, type Camera } from '../../embodiment/camera.js';
import type { Percept } from '../../embodiment/observation.js';
import { toDegrees } from '../../geometry/scalar.js';
import type { Maneuver, Positioning } from '../positioning.js';
import { depthAtCenter, type ViewFinder } from './view-finder.js';

export interface StepwiseGoodViewOptions {
  readonly viewFinder: ViewFinder;
  /** On the same agent. */
  readonly patchId: string;
  /** The share of the view finder that the object should fill. */
  readonly goodViewShare: number;
  /** Metres: how near it may come, and how far each step takes it. */
  readonly nearest: number;
  readonly stepLength: number;
}

const PATCH_AIMS = 3;
/** The blur's deviation is the image's height over this, and it is cut off at four deviations. */
const HEIGHTS_PER_DEVIATION = 16;

/** Monty's get-good-view: walks up to the object, aims the view finder at it, and then the patch. */
export function stepwiseGoodView(options: StepwiseGoodViewOptions): Positioning {
  const { viewFinder, stepLength } = options;
  const patch = { ...viewFinder, sensorId: options.patchId };
  return function* (first): Maneuver {
    let percept = first;
    while (shouldApproach(percept, options)) {
      percept = yield [{ action: 'move_forward', agentId: patch.agentId, distance: stepLength }];
    }
    for (const sensor of [viewFinder, ...Array<ViewFinder>(PATCH_AIMS).fill(patch)]) {
      const actions = depthAtCenter(percept, sensor) === undefined && aim(percept, sensor);
      if (actions) percept = yield actions;
    }
    return depthAtCenter(percept, patch) !== undefined;
  };
}

interface Silhouette {
  readonly camera: Camera;
  readonly depth: Float32Array;
  /** 1 on the object. */
  readonly mask: Float64Array;
}

function silhouette(percept: Percept, { agentId, sensorId, backdrop }: ViewFinder): Silhouette {
  const view = percept.observations[agentId][sensorId];
  const { depth, valid } = view.depthImage();
  const mask = new Float64Array(valid).map((seen, pixel) => (depth[pixel] < backdrop ? seen : 0));
  return { camera: view.camera, depth, mask };
}

function shouldApproach(percept: Percept, options: StepwiseGoodViewOptions): boolean {
  const { depth, mask } = silhouette(percept, options.viewFinder);
  const seen = depth.filter((_, pixel) => mask[pixel] === 1);
  return (
    seen.length > 0 &&
    seen.length < options.goodViewShare * mask.length &&
    seen.every((value) => value > options.nearest)
  );
}

/** Turns to the object's pixel that has the most object round it. */
function aim(percept: Percept, sensor: ViewFinder): Action[] | undefined {
  const { camera, depth, mask } = silhouette(percept, sensor);
  const blurred = blur(blur(mask, camera, 'rows'), camera, 'columns');
  let [target, highest] = [-1, 0];
  blurred.forEach((value, pixel) => {
    if (mask[pixel] === 1 && value > highest) [target, highest] = [pixel, value];
  });
  if (target < 0) return undefined;
  const [x, y, z] = unproject(camera, target, depth[target]);
  const { agentId } = sensor;
  return [
    { action: 'look_down', agentId, rotationDegrees: -toDegrees(Math.atan2(y, Math.hypot(x, z))) },
    { action: 'turn_left', agentId, rotationDegrees: -toDegrees(Math.atan2(x, -z)) },
  ];
}

/** One pass of a Gaussian, with zeros beyond the border. */
function blur(image: Float64Array, camera: Camera, along: 'rows' | 'columns'): Float64Array {
  const { width, height } = camera;
  const deviation = Math.max(1, Math.floor(height / HEIGHTS_PER_DEVIATION));
  const reach = 4 * deviation;
  const kernel = new Float64Array(reach + 1).map((_, at) => Math.exp(-((at / deviation) ** 2) / 2));
  const [stride, size] = along === 'rows' ? [1, width] : [width, height];
  return image.map((_, pixel) => {
    const place = Math.floor(pixel / stride) % size;
    const last = Math.min(reach, size - 1 - place);
    let sum = 0;
    for (let offset = -Math.min(reach, place); offset <= last; offset++) {
      sum += kernel[Math.abs(offset)] * image[pixel + offset * stride];
    }
    return sum;
  });
}
