import type { Config } from '../../configs/schema.js';
import {
  informedDataLoader,
  perObjectDataLoader,
  type DataLoader,
} from '../../frameworks/environments/data-loaders.js';
import { EnvironmentDataset } from '../../frameworks/environments/dataset.js';
import type { ObjectPose } from '../../frameworks/environments/pose-samplers.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { fromEuler } from '../../frameworks/geometry/rotation.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import type { MontyParts } from '../../frameworks/monty/monty.js';
import { longestSide } from '../../frameworks/simulator/mesh.js';
import type { ObjectAsset } from '../../frameworks/simulator/object-asset.js';
import { Simulator } from '../../frameworks/simulator/simulator.js';
import { buildPolicy } from './policies.js';
import { buildRig, rigScale } from './rig.js';
import { buildSensor, buildTransform } from './sensing.js';

/** The truth of one episode. It goes to the simulator and the scorer. */
export interface Target extends ObjectPose {
  readonly name: string;
  readonly asset: ObjectAsset;
}

/** A world, and a mind to put into it, for one episode. */
export interface Stage {
  readonly loader: DataLoader;
  readonly parts: MontyParts;
  /** How many patches have been rendered so far. */
  frames(): number;
}

export type BodyConfig = Pick<Config, 'agent' | 'sensor' | 'policy'>;

export function buildStage(
  config: BodyConfig,
  target: Target,
  learner: LearningModule,
  random: Random,
): Stage {
  const rig = buildRig(
    config,
    rigScale(config.agent, longestSide(target.asset.bounds)),
    target.position,
  );
  const simulator = new Simulator({ agents: [rig.agent], assets: (): ObjectAsset => target.asset });
  const dataset = new EnvironmentDataset(simulator, config.sensor.transforms.map(buildTransform));
  const { name, position, euler, scale } = target;
  const placed = perObjectDataLoader(dataset, [
    { name, position, scale, rotation: fromEuler(euler) },
  ]);
  const sensor = buildSensor(config.sensor, rig, random.fork('noise'));
  const policy = buildPolicy(config.policy, rig, random.fork('policy'));
  return {
    loader: informedDataLoader(placed, [rig.positioning]),
    parts: {
      sensors: [sensor],
      learners: [{ module: learner, inputs: [sensor.module.id] }],
      agents: [{ agentId: rig.agent.id, policy, guideId: sensor.module.id }],
    },
    frames: () => simulator.frames(rig.patch),
  };
}
