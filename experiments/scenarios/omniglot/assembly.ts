import type { Config } from '../../../configs/schema.js';
import { INK_DEPTH } from '../../../frameworks/environments/omniglot/ink-image.js';
import {
  PEN_PATCH,
  type OmniglotEnvironment,
} from '../../../frameworks/environments/omniglot/omniglot-environment.js';
import {
  omniglotDataLoader,
  tracingPolicy,
} from '../../../frameworks/environments/omniglot/tracing.js';
import type { Random } from '../../../frameworks/geometry/random.js';
import { deformableLM } from '../../../frameworks/learning/deformable/deformable-lm.js';
import type { LearningModule } from '../../../frameworks/learning/learning-module.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import type { MotorPolicy } from '../../../frameworks/motor/motor-policy.js';
import type { SensorModule } from '../../../frameworks/sensors/sensor-module.js';
import { strokeSensorModule } from '../../../frameworks/sensors/stroke/stroke-sensor-module.js';
import type { Stage } from '../stage.js';
import { usePlugin } from '../../../configs/assembly/plugins.js';

export function buildReader(config: Config, objects: readonly LearnedObject[]): LearningModule {
  const id = 'LM_0';
  const builtIn = (): LearningModule => deformableLM(id, objects);
  const { plugin } = config.learning;
  return plugin
    ? usePlugin('learning', plugin, { id, learned: { id, objects }, builtIn })
    : builtIn();
}

export interface DrawingEpisode {
  readonly environment: OmniglotEnvironment;
  readonly module: LearningModule;
  readonly character: string;
  readonly drawing: string;
  /** Points of the pen's path in each step. */
  readonly step: number;
  readonly random: Random;
}

/** One patch that traces a drawing, and feeds one learning module. */
export function buildDrawingStage(config: Config, episode: DrawingEpisode): Stage {
  const { environment, module, random } = episode;
  const { agentId, sensorId: id } = PEN_PATCH;
  const sensing = { id, address: PEN_PATCH, random: random.fork('sensor') };
  const sensor = (): SensorModule => strokeSensorModule({ ...sensing, range: INK_DEPTH });
  const policy = (): MotorPolicy => tracingPolicy(episode.step);
  const [ownSensor, ownPolicy] = [
    config.sensor.plugin &&
      usePlugin('sensor', config.sensor.plugin, { ...sensing, builtIn: sensor }),
    config.policy.plugin &&
      usePlugin('policy', config.policy.plugin, { agentId, random, builtIn: policy }),
  ];
  return {
    environment,
    loader: omniglotDataLoader(environment, episode.drawing),
    parts: {
      sensors: [{ module: ownSensor ?? sensor(), address: PEN_PATCH, reach: INK_DEPTH }],
      learners: [{ module, inputs: [id] }],
      agents: [{ agentId, guideId: id, policy: ownPolicy ?? policy() }],
    },
    frames: () => undefined,
    objectUnder: () => episode.character,
  };
}
