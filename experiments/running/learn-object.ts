import type { Config } from '../../configs/schema.js';
import { runEpisode } from '../../frameworks/episodes/run-episode.js';
import { Random } from '../../frameworks/geometry/random.js';
import { fromEuler } from '../../frameworks/geometry/rotation.js';
import type { Vec3 } from '../../frameworks/geometry/vector.js';
import { InputError } from '../../frameworks/input/input-error.js';
import type { LearnedObject } from '../../frameworks/memory/graph-memory.js';
import { Monty } from '../../frameworks/monty/monty.js';
import { longestSide } from '../../frameworks/simulator/mesh.js';
import type { ObjectAsset } from '../../frameworks/simulator/object-asset.js';
import type { TrainRow } from '../../loggers/results.js';
import { buildLearner } from '../assembly/learning.js';
import { rigScale } from '../assembly/rig.js';
import { buildStage, type BodyConfig } from '../assembly/stage.js';

const POSITION: Vec3 = [0, 1.5, 0];

export interface Lesson {
  readonly object: LearnedObject;
  /** One for each epoch, not yet numbered among the run's episodes. */
  readonly rows: readonly Omit<TrainRow, 'episode'>[];
}

/** The body that pretraining uses: its own agent and policy, and the same sensor without faults. */
export function pretrainingBody({ agent, sensor, pretraining }: Config): BodyConfig {
  return {
    agent: { ...agent, type: pretraining.agent, position: null },
    sensor: { ...sensor, transforms: [], noise: { location: 0, features: {} }, filter: null },
    policy: pretraining.policy,
  };
}

export const countNodes = ({ channels }: LearnedObject): number =>
  [...channels.values()].reduce((sum, { count }) => sum + count, 0);

/** Shows one object at each pretraining rotation, with its label. Nothing else affects the result. */
export async function learnObject(
  config: Config,
  name: string,
  asset: ObjectAsset,
): Promise<Lesson> {
  const { seed, rotations, exploratorySteps, maxTotalSteps } = config.pretraining;
  const body = pretrainingBody(config);
  const learner = buildLearner(config, {
    objects: [],
    scale: rigScale(config.agent, longestSide(asset.bounds)),
  });
  const limits = {
    minMatchingSteps: 0,
    maxMatchingSteps: 0,
    maxExploratorySteps: exploratorySteps,
  };
  const rows: Omit<TrainRow, 'episode'>[] = [];
  for (const [epoch, euler] of rotations.entries()) {
    const started = performance.now();
    const random = new Random(seed, 'pretraining', name, epoch);
    const stage = buildStage(
      body,
      { name, asset, euler, position: POSITION, scale: [1, 1, 1] },
      learner,
      random,
    );
    const label = {
      object: name,
      objectToBody: { position: POSITION, rotation: fromEuler(euler) },
    };
    const monty = new Monty(stage.parts, { limits, label, random: random.fork('mind') });
    const steps = await runEpisode(monty, stage.loader, {
      random: random.fork('world'),
      maxTotalSteps,
    });
    monty.updateMemories();
    rows.push({
      epoch,
      lm_id: learner.id,
      primary_target_object: name,
      primary_target_rotation_euler: euler,
      num_steps: monty.exploratorySteps,
      monty_steps: steps,
      frames: stage.frames(),
      nodes: learner.objects.map(countNodes).at(0) ?? 0,
      time: (performance.now() - started) / 1000,
    });
  }
  const learned = learner.objects.at(0);
  if (!learned)
    throw new InputError(
      'The sensor found no surface on it. Check that the mesh has faces with some area.',
    );
  return {
    rows,
    object: {
      ...learned,
      origin: { meshToModel: asset.meshToObject, fileBounds: asset.fileBounds },
    },
  };
}
