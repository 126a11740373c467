import type { Config } from '../schema.js';
import type { WiredAgent, WiredSensor } from '../wiring.js';
import {
  clipDepth,
  depthNoise,
  gaussianSmoothing,
  missingToMaxDepth,
  rgbBlur,
  type ImageTransform,
} from '../../frameworks/environments/transforms.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { toRadians } from '../../frameworks/geometry/scalar.js';
import type { SensorNode } from '../../frameworks/monty/parts.js';
import { inStep, withChangeFilter } from '../../frameworks/sensors/change-filter.js';
import { withNoise } from '../../frameworks/sensors/noise.js';
import {
  distantSensorModule,
  surfaceSensorModule,
} from '../../frameworks/sensors/patch-sensor-module.js';
import type { SensorModule } from '../../frameworks/sensors/sensor-module.js';
import { usePlugin } from './plugins.js';
import { buildClassicSensor } from './classic.js';
import { present } from './present.js';
import type { Rig } from './rig.js';

type SensorConfig = Config['sensor'];

/** One agent's sensor modules. */
export function buildSensors(
  sensors: readonly WiredSensor[],
  rig: Rig,
  random: Random,
): SensorNode[] {
  const { filter, method } = sensors[0].sensor;
  const together = filter?.together === true && method === 'default';
  const nodes = sensors.map((each, at) =>
    buildSensor(
      together && at > 0 ? { ...each, sensor: { ...each.sensor, filter: null } } : each,
      rig,
      random.fork('noise', each.id),
    ),
  );
  if (!together) return nodes;
  return inStep(nodes.map(({ module }) => module)).map((module, at) => ({ ...nodes[at], module }));
}

/** The filter is outermost, so it sees only noisy values. */
export function buildSensor(
  { id, sensor: config }: WiredSensor,
  rig: Rig,
  random: Random,
): SensorNode {
  const { reach, scale } = rig;
  const { noise, filter, plugin } = config;
  const address = { agentId: rig.agent.id, sensorId: id };
  const options = { ...config, id, address, reach, windowRadius: config.windowRadius * scale };
  const builtIn = (): SensorModule => {
    if (config.method === 'classic') return buildClassicSensor(config, options, rig);
    return rig.type === 'surface' ? surfaceSensorModule(options) : distantSensorModule(options);
  };
  let module = plugin
    ? usePlugin('sensor', plugin, { id, address, builtIn, random: random.fork('plugin') })
    : builtIn();
  const features = present(noise.features);
  if (noise.location > 0 || Object.keys(features).length > 0) {
    module = withNoise(module, { location: noise.location, features }, random);
  }
  if (filter) {
    module = withChangeFilter(module, {
      distance: (filter.distance ?? Infinity) * scale,
      nSteps: filter.nSteps ?? Infinity,
      normalAngle: toRadians(filter.normalDegrees ?? Infinity),
      features: present(filter.features),
    });
  }
  return { module, address, reach };
}

/** Each sensor's own transforms. The view finder has those of its agent's first sensor. */
export function transformsOf({ id, sensors }: WiredAgent): ImageTransform {
  const chains = new Map(
    sensors.map((each) => [each.id, each.sensor.transforms.map(buildTransform)]),
  );
  return (observation, context) => {
    const chain =
      context.address.agentId === id
        ? (chains.get(context.address.sensorId) ?? chains.get(sensors[0].id))
        : [];
    return (chain ?? []).reduce((image, transform) => transform(image, context), observation);
  };
}

export function buildTransform(config: SensorConfig['transforms'][number]): ImageTransform {
  switch (config.type) {
    case 'depth_noise':
      return depthNoise(config.sigma);
    case 'gaussian_smoothing':
      return gaussianSmoothing(config);
    case 'rgb_blur':
      return rgbBlur(config);
    case 'missing_to_max_depth':
      return missingToMaxDepth(config);
    case 'clip_depth':
      return clipDepth(config.limit);
  }
}
