import type { Config } from '../schema.js';
import { inFeedingOrder, wiringOf, type WiredAgent, type Wiring } from '../wiring.js';
import type { Label } from '../../frameworks/cmp/verdict.js';
import type { Random } from '../../frameworks/geometry/random.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import { Monty } from '../../frameworks/monty/monty.js';
import type { LearnerNode, MontyParts } from '../../frameworks/monty/parts.js';
import type { MotorPolicy } from '../../frameworks/motor/motor-policy.js';
import { buildLearner, knowledgeOf } from './learning.js';
import { buildPolicy, type Recordings } from './policies.js';
import type { Rig } from './rig.js';
import { buildSensors } from './sensing.js';

/* A config becomes a Monty in three steps, in experiments and in a user's own loop alike. */

/** The learning modules, which last many episodes. Each comes after those that feed it. */
export function buildLearners(
  config: Config,
  model: Model,
  wiring: Wiring = wiringOf(config),
  scale: number = 1,
): LearnerNode[] {
  return inFeedingOrder(wiring).map((module) =>
    buildLearner(config, module, knowledgeOf(model, module), scale),
  );
}

export interface PartsPlan {
  readonly agents: readonly WiredAgent[];
  readonly learners: readonly LearnerNode[];
  readonly random: Random;
}

/** @param rigs one for each agent */
export function buildPolicies(
  { agents, random }: PartsPlan,
  rigs: readonly Rig[],
  recordings: Recordings,
): MotorPolicy[] {
  return agents.map(({ id, policy }, at) =>
    buildPolicy(policy, rigs[at], random.fork('policy', id), recordings),
  );
}

/** Joins the learning modules to one episode's sensor modules and policies. */
export function buildParts(
  { agents, learners, random }: PartsPlan,
  rigs: readonly Rig[],
  policies: readonly MotorPolicy[],
): MontyParts {
  return {
    learners,
    sensors: agents.flatMap(({ sensors }, at) => buildSensors(sensors, rigs[at], random)),
    agents: agents.map(({ id, sensors }, at) => ({
      agentId: id,
      guideId: sensors[0].id,
      policy: policies[at],
    })),
  };
}

/** Starts an episode that matches, and explores too if it has a label or its task is to learn. */
export function startMonty(
  { task, episodes, drivingGoal }: Config,
  parts: MontyParts,
  random: Random,
  label?: Label,
): Monty {
  const explores = task === 'unsupervised' || label !== undefined;
  return new Monty(parts, {
    limits: { ...episodes, maxExploratorySteps: explores ? episodes.exploratorySteps : 0 },
    label,
    drivingGoal: label ? null : drivingGoal,
    continuing: !episodes.reset,
    random: random.fork('mind'),
  });
}
