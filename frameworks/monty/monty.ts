import type { GoalAttempt } from '../cmp/goal-state.js';
import type { State } from '../cmp/state.js';
import type { Label } from '../cmp/verdict.js';
import type { Action } from '../embodiment/actions.js';
import type { Percept, SensorAddress } from '../embodiment/observation.js';
import { sensorToWorld } from '../embodiment/proprioception.js';
import { transformPoint } from '../geometry/pose.js';
import type { Random } from '../geometry/random.js';
import type { LearningModule } from '../learning/learning-module.js';
import { MotorSystem, type AddressedGoal, type AgentControl } from '../motor/motor-system.js';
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
}

export interface MontyParts {
  readonly sensors: readonly SensorNode[];
  readonly learners: readonly LearnerNode[];
  readonly agents: readonly AgentControl[];
}

export interface StepLimits {
  readonly minMatchingSteps: number;
  readonly maxMatchingSteps: number;
  readonly maxExploratorySteps: number;
}

export interface MontyEpisode {
  readonly limits: StepLimits;
  readonly random: Random;
  /** With a label it explores the object in order to learn it; without, it tries to recognise it. */
  readonly label?: Label;
}

/** What passed through the system in one step. */
export interface MontyStep {
  readonly states: ReadonlyMap<string, State>;
  /** The ids of the learning modules that took something in. */
  readonly learners: readonly string[];
  readonly goals: readonly AddressedGoal[];
  readonly actions: readonly Action[];
}

/** Sensor modules, learning modules and a motor system, wired together for one episode. */
export class Monty {
  readonly parts: MontyParts;
  /** Steps of each kind in which some learning module took something in. */
  matchingSteps: number = 0;
  exploratorySteps: number = 0;
  private readonly limits: StepLimits;
  private readonly exploring: boolean;
  private readonly motor: MotorSystem;

  constructor(parts: MontyParts, { limits, random, label }: MontyEpisode) {
    this.parts = parts;
    this.limits = limits;
    this.exploring = label !== undefined;
    this.motor = new MotorSystem(parts.agents);
    for (const { module } of parts.learners)
      module.startEpisode({ random: random.fork(module.id), label });
  }

  step(percept: Percept): MontyStep {
    const states = this.sense(percept);
    const learners = this.parts.learners.filter((learner) => this.teach(learner, states, percept));
    this.count(learners);
    const goals = this.done ? [] : this.collectGoals(learners);
    const actions = this.done ? [] : this.motor.step(percept, states, goals);
    return { states, learners: learners.map(({ module }) => module.id), goals, actions };
  }

  get done(): boolean {
    const modules = this.parts.learners.map(({ module }) => module);
    if (this.motor.finished) return true;
    if (this.exploring) {
      return (
        this.exploratorySteps >= this.limits.maxExploratorySteps || modules.every((m) => m.explored)
      );
    }
    if (this.matchingSteps >= this.limits.maxMatchingSteps) return true;
    const settled = modules.every((module) => module.verdict().terminalState !== null);
    return settled && this.matchingSteps >= this.limits.minMatchingSteps;
  }

  /** Ends a training episode. */
  updateMemories(): void {
    for (const { module } of this.parts.learners) module.updateMemory();
  }

  private sense(percept: Percept): Map<string, State> {
    return new Map(
      this.parts.sensors.map(({ module, address }) => {
        const { motorOnly = false, pursuing } = this.motor.lastCommand(address.agentId);
        return [module.id, module.step(percept, { motorOnly, attending: pursuing !== undefined })];
      }),
    );
  }

  private teach(learner: LearnerNode, all: ReadonlyMap<string, State>, percept: Percept): boolean {
    const sensor = this.mainSensor(learner);
    if (this.motor.lastCommand(sensor.address.agentId).motorOnly) return false;
    const states = learner.inputs.flatMap((id) => all.get(id) ?? []);
    const input = { states, attempt: this.attemptBy(sensor, percept) };
    return this.exploring
      ? learner.module.exploratoryStep(input)
      : learner.module.matchingStep(input);
  }

  private count(learners: readonly LearnerNode[]): void {
    if (learners.length === 0) return;
    if (this.exploring) this.exploratorySteps++;
    else this.matchingSteps++;
  }

  /** A module is asked if it took something in, or if its sensor has just been to a goal. */
  private collectGoals(informed: readonly LearnerNode[]): AddressedGoal[] {
    return this.parts.learners.flatMap((learner) => {
      const { address } = this.mainSensor(learner);
      const due = informed.includes(learner) || this.motor.lastCommand(address.agentId).pursuing;
      const goal = due && learner.module.proposeGoal();
      return goal ? [{ ...address, goal }] : [];
    });
  }

  private attemptBy({ address, reach }: SensorNode, percept: Percept): GoalAttempt | undefined {
    const { agentId, sensorId } = address;
    const goal = this.motor.lastCommand(agentId).pursuing;
    if (!goal) return undefined;
    const pose = sensorToWorld(percept.proprioception[agentId], sensorId);
    const { near } = percept.observations[agentId][sensorId].camera;
    return {
      goal,
      from: transformPoint(pose, [0, 0, -near]),
      to: transformPoint(pose, [0, 0, -reach]),
    };
  }

  private mainSensor({ module, inputs }: LearnerNode): SensorNode {
    const sensor = this.parts.sensors.find((each) => each.module.id === inputs[0]);
    if (!sensor) throw new RangeError(`The first input of "${module.id}" must be a sensor module.`);
    return sensor;
  }
}
