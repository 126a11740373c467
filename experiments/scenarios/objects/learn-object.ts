import type { Config } from '../../../configs/schema.js';
import {
  wiringOf,
  withSources,
  type WiredAgent,
  type WiredModule,
} from '../../../configs/wiring.js';
import { runEpisode } from '../../../frameworks/monty/run-episode.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { longestSide, type Vec3 } from '../../../frameworks/geometry/vector.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { Monty } from '../../../frameworks/monty/monty.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import type { TrainRow } from '../../../loggers/results.js';
import { buildLearner, knowledgeOf } from '../../../configs/assembly/learning.js';
import { scaleForSize } from '../../../configs/assembly/rig-scale.js';
import { buildStage } from '../stage.js';
import { countNodes } from '../../../frameworks/memory/model-edits.js';

const POSITION: Vec3 = [0, 1.5, 0];

export interface TrainingResult {
  readonly object: LearnedObject;
  /** One for each epoch, not yet numbered among the run's episodes. */
  readonly rows: readonly Omit<TrainRow, 'episode'>[];
}

/** What trains one module: the modules below it, and one agent with all their sensors. */
export interface TrainingRig {
  readonly agent: WiredAgent;
  readonly sources: readonly WiredModule[];
  readonly trainee: WiredModule;
}

/** The agent and policy are pretraining's own, and the sensors have no noise and no filter. */
export function trainingRigFor(config: Config, moduleId: string): TrainingRig {
  const wiring = wiringOf(config);
  const [trainee] = wiring.modules.filter(({ id }) => id === moduleId);
  const sources = withSources(wiring, trainee).slice(0, -1);
  const inputs = new Set([trainee, ...sources].flatMap((module) => module.inputs));
  const all = wiring.agents.flatMap(({ sensors }) => sensors);
  const [{ agent }] = wiring.agents.filter(({ sensors }) =>
    sensors.some(({ id }) => id === trainee.inputs[0]),
  );
  const faultless = { transforms: [], noise: { location: 0, features: {} }, filter: null };
  return {
    trainee,
    sources,
    agent: {
      id: 'agent_id_0',
      agent: { type: config.pretraining.agent, scale: agent.scale, position: null },
      policy: config.pretraining.policy,
      sensors: [...inputs]
        .flatMap((id) => all.filter((each) => each.id === id))
        .map((each) => ({ ...each, sensor: { ...each.sensor, ...faultless } })),
    },
  };
}

/**
 * Shows a module one object at each pretraining rotation, with its label.
 * @param model what the modules below it know
 */
export async function learnObject(
  config: Config,
  moduleId: string,
  model: Model,
  name: string,
  asset: ObjectAsset,
): Promise<TrainingResult> {
  const { seed, rotations, exploratorySteps, maxTotalSteps } = config.pretraining;
  const { agent, sources, trainee } = trainingRigFor(config, moduleId);
  const scale = scaleForSize(agent.agent, longestSide(asset.bounds));
  const learner = buildLearner(config, trainee, { id: moduleId, objects: [] }, scale);
  const learners = [
    ...sources.map((source) => buildLearner(config, source, knowledgeOf(model, source))),
    learner,
  ];
  const plan = {
    environment: config.environment,
    agents: [{ ...agent, agent: { ...agent.agent, scale } }],
    expected: [],
    // A scan that follows a fixed pattern must start in the middle.
    startAnywhere: agent.policy.jumps && agent.policy.type !== 'spiral',
    learners,
    assets: (): ObjectAsset => asset,
  };
  const limits = {
    minMatchingSteps: 0,
    maxMatchingSteps: 0,
    maxExploratorySteps: exploratorySteps,
  };
  const learned = (): LearnedObject | undefined =>
    learner.module.learned().objects.find((object) => object.name === name);
  const rows: Omit<TrainRow, 'episode'>[] = [];
  for (const [epoch, euler] of rotations.entries()) {
    const started = performance.now();
    const random = new Random(seed, 'pretraining', moduleId, name, epoch);
    const stage = await buildStage({
      ...plan,
      random,
      episode: epoch,
      target: { name, asset, euler, position: POSITION, scale: [1, 1, 1] },
    });
    const label = {
      object: name,
      objectToBody: { position: POSITION, rotation: fromEuler(euler) },
    };
    const monty = new Monty(stage.parts, { limits, label, random: random.fork('mind') });
    const steps = await runEpisode(monty, stage.loader, {
      random: random.fork('world'),
      maxTotalSteps,
    });
    await stage.environment.close();
    monty.updateMemories();
    rows.push({
      epoch,
      lm_id: moduleId,
      primary_target_object: name,
      primary_target_rotation_euler: euler,
      num_steps: monty.clock.exploratorySteps,
      monty_steps: steps,
      frames: stage.frames() ?? steps,
      nodes: countNodes(learned()),
      time: (performance.now() - started) / 1000,
    });
  }
  const object = learned();
  if (!object)
    throw new InputError(
      'The sensor found no surface on it. Check that the mesh has faces with some area.',
    );
  return {
    rows,
    object: {
      ...object,
      origin: { meshToModel: asset.meshToObject, fileBounds: asset.fileBounds },
    },
  };
}
