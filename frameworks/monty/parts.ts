import type { SensorAddress } from '../embodiment/observation.js';
import type { LearningModule } from '../learning/learning-module.js';
import type { LearnedObject } from '../memory/graph-memory.js';
import type { AgentControl } from '../motor/motor-system.js';
import type { SensorModule } from '../sensors/sensor-module.js';

export interface SensorNode {
  readonly module: SensorModule;
  readonly address: SensorAddress;
  /** Metres to which it senses. */
  readonly reach: number;
}

export interface LearnerNode {
  readonly module: LearningModule;
  /** The ids of the modules that feed it. The first is its main sensor module. */
  readonly inputs: readonly string[];
  /** The ids of the learning modules whose votes it hears. */
  readonly votesFrom?: readonly string[];
}

export interface MontyParts {
  readonly sensors: readonly SensorNode[];
  /** Each after those that feed it, so that it has their output in the same step. */
  readonly learners: readonly LearnerNode[];
  readonly agents: readonly AgentControl[];
}

export function mainSensor({ sensors }: MontyParts, { module, inputs }: LearnerNode): SensorNode {
  const sensor = sensors.find((each) => each.module.id === inputs[0]);
  if (!sensor) throw new RangeError(`The first input of "${module.id}" must be a sensor module.`);
  return sensor;
}

/** The modules that feed no other. They give the system's answer. */
export function topLearners({ learners }: MontyParts): LearnerNode[] {
  return learners.filter(
    ({ module }) => !learners.some(({ inputs }) => inputs.includes(module.id)),
  );
}

/** The module itself, or one below it, that has learned an object. */
export function whoKnows(
  parts: MontyParts,
  learner: LearnerNode,
  object: string,
): LearnerNode | undefined {
  if (learner.module.learned().objects.some(({ name }) => name === object)) return learner;
  return sourcesOf(parts, learner)
    .map((source) => whoKnows(parts, source, object))
    .find((found) => found !== undefined);
}

export function sourcesOf({ learners }: MontyParts, { inputs }: LearnerNode): LearnerNode[] {
  return learners.filter(({ module }) => inputs.includes(module.id));
}

/** The models of all these modules. */
export function knownObjects(learners: readonly LearnerNode[]): LearnedObject[] {
  return learners.flatMap(({ module }) => module.learned().objects);
}
