import type { EmptyStretch, GoalAttempt } from '../cmp/goal-state.js';
import type { State } from '../cmp/state.js';
import type { Label, Verdict } from '../cmp/verdict.js';
import type { Action } from '../embodiment/actions.js';
import type { Percept } from '../embodiment/observation.js';
import { sensorToWorld } from '../embodiment/proprioception.js';
import { transformPoint } from '../geometry/pose.js';
import type { Random } from '../geometry/random.js';
import { enclosing, ORIGIN, type Bounds } from '../geometry/vector.js';
import type { MemoryUpdate } from '../learning/learning-module.js';
import { MotorSystem, type AddressedGoal } from '../motor/motor-system.js';
import { consensus } from './consensus.js';
import { EpisodeClock, type StepLimits } from './episode-clock.js';
import { DrivingGoalTasks, type PartRequest } from './driving-goal-tasks.js';
import {
  mainSensor,
  topLearners,
  type LearnerNode,
  type MontyParts,
  type SensorNode,
} from './parts.js';

export interface MontyEpisode {
  readonly limits: StepLimits & { readonly minLmsMatch?: number };
  readonly random: Random;
  /** With a label, the top modules explore the object to learn it, while any below them match. */
  readonly label?: Label;
  /** The modules keep their hypotheses from the last episode. */
  readonly continuing?: boolean;
  readonly drivingGoal?: PartRequest | null;
}

/** From a body that may not do as it is told. A simulator always does, and needs none. */
export interface BodyReport {
  /** The agents that did not carry out their last actions. */
  readonly strayed: readonly string[];
  /** By sensor id: its line of sight, as far as that is known to be clear. */
  readonly sightLines: ReadonlyMap<string, EmptyStretch>;
}

/** What passed through the system in one step. */
export interface MontyStep {
  /** From sensor modules, and from learning modules that feed others. */
  readonly states: ReadonlyMap<string, State>;
  /** The ids of the learning modules that took something in. */
  readonly learners: readonly string[];
  readonly goals: readonly AddressedGoal[];
  readonly actions: readonly Action[];
}

/** Sensor modules, learning modules and a motor system, wired together for one episode. */
export class Monty {
  readonly parts: MontyParts;
  readonly clock: EpisodeClock;
  readonly motor: MotorSystem;
  readonly tasks: DrivingGoalTasks;
  private readonly tops: readonly LearnerNode[];
  private readonly minLmsMatch: number;
  /** The box round what the sensors have found on objects, in the body frame. */
  private sensed: Bounds | undefined;

  constructor(parts: MontyParts, { limits, random, label, continuing, drivingGoal }: MontyEpisode) {
    this.parts = parts;
    this.clock = new EpisodeClock(limits, label ? 'exploring' : 'matching');
    this.motor = new MotorSystem(parts.agents);
    this.tops = topLearners(parts);
    this.minLmsMatch = limits.minLmsMatch ?? 1;
    for (const learner of parts.learners) {
      const { module } = learner;
      module.startEpisode({
        random: random.fork(module.id),
        label: this.tops.includes(learner) ? label : undefined,
        continuing,
      });
    }
    this.tasks = new DrivingGoalTasks(parts, drivingGoal);
  }

  step(percept: Percept, report?: BodyReport): MontyStep {
    for (const agentId of report?.strayed ?? []) this.motor.noteStrayed(agentId);
    const states = this.sense(percept);
    for (const { onObject, useState, confidence, location } of states.values())
      if (onObject && useState && confidence > 0) this.sensed = enclosing(location, this.sensed);
    const informed = this.parts.learners.filter((learner) =>
      this.stepLearner(learner, states, percept, report),
    );
    this.vote(informed);
    this.tasks.relay();
    this.tick(informed);
    const goals = this.done ? [] : this.collectGoals(informed);
    const actions = this.done ? [] : this.motor.step(percept, states, goals);
    return { states, learners: informed.map(({ module }) => module.id), goals, actions };
  }

  get done(): boolean {
    return this.clock.phase === 'over' || this.motor.finished;
  }

  /** The system's one answer. */
  verdict(): Verdict {
    return consensus(
      this.tops.map(({ module }) => module.verdict()),
      this.minLmsMatch,
      this.sensed ?? { min: ORIGIN, max: ORIGIN },
    );
  }

  /** Ends a training episode. Returns what changed in each top module, by its id. */
  updateMemories(): Map<string, MemoryUpdate | undefined> {
    return new Map(this.tops.map(({ module }) => [module.id, module.updateMemory()]));
  }

  private sense(percept: Percept): Map<string, State> {
    return new Map(
      this.parts.sensors.map(({ module, address }) => {
        const { motorOnly = false, pursuing } = this.motor.lastCommand(address.agentId);
        return [module.id, module.step(percept, { motorOnly, attending: pursuing !== undefined })];
      }),
    );
  }

  /** Returns whether the module took anything in. A lower module's output joins `all`. */
  private stepLearner(
    learner: LearnerNode,
    all: Map<string, State>,
    percept: Percept,
    report?: BodyReport,
  ): boolean {
    const { module, inputs } = learner;
    const sensor = mainSensor(this.parts, learner);
    const { agentId, sensorId } = sensor.address;
    if (this.motor.lastCommand(agentId).motorOnly) return false;
    const input = {
      states: inputs.flatMap((id) => all.get(id) ?? []),
      attempt: this.attemptBy(sensor, percept, report),
      view: percept.observations[agentId][sensorId].view,
    };
    if (this.explores(learner)) return module.exploratoryStep(input);
    const informed = module.matchingStep(input);
    const output = informed && !this.tops.includes(learner) && module.output?.();
    if (output) all.set(module.id, output);
    return informed;
  }

  /** All votes are cast before any is heard, so the order of the modules does not matter. */
  private vote(informed: readonly LearnerNode[]): void {
    const voters = informed.filter((learner) => !this.explores(learner));
    const heeded = voters.filter(({ module }) =>
      voters.some(({ votesFrom }) => votesFrom?.includes(module.id)),
    );
    const votes = heeded.flatMap(({ module }) => module.sendVote?.() ?? []);
    for (const { module, votesFrom = [] } of voters) {
      const heard = votes.filter(({ senderId }) => votesFrom.includes(senderId));
      if (heard.length > 0) module.receiveVotes?.(heard);
    }
  }

  private tick(informed: readonly LearnerNode[]): void {
    const exploring = this.clock.phase === 'exploring';
    this.clock.tick({
      informed: informed.some((learner) => !exploring || this.explores(learner)),
      settled:
        !exploring && this.tasks.status !== 'pursuing' && this.verdict().terminalState !== null,
      explored: exploring && this.tops.every(({ module }) => module.explored?.()),
    });
  }

  /**
   * A module is asked if it took something in, or if its sensor needs a new goal. One that
   * is settled gives way to those that are not, unless it is pursuing a driving goal.
   */
  private collectGoals(informed: readonly LearnerNode[]): AddressedGoal[] {
    const proposals = this.parts.learners.flatMap((learner) => {
      const { address } = mainSensor(this.parts, learner);
      const due = informed.includes(learner) || this.motor.awaitsGoal(address.agentId);
      const goal = due && learner.module.proposeGoal?.();
      const idle =
        !this.explores(learner) &&
        this.tasks.status !== 'pursuing' &&
        learner.module.verdict().terminalState !== null;
      return goal ? [{ addressed: { ...address, goal }, agentId: address.agentId, idle }] : [];
    });
    return proposals
      .filter(
        ({ idle, agentId }) =>
          !idle || proposals.every((other) => other.idle || other.agentId !== agentId),
      )
      .map(({ addressed }) => addressed);
  }

  private explores(learner: LearnerNode): boolean {
    return this.clock.phase === 'exploring' && this.tops.includes(learner);
  }

  private attemptBy(
    { address, reach }: SensorNode,
    percept: Percept,
    report?: BodyReport,
  ): GoalAttempt | undefined {
    const { agentId, sensorId } = address;
    const goal = this.motor.lastCommand(agentId).pursuing;
    if (!goal) return undefined;
    if (report) {
      const line = report.sightLines.get(sensorId);
      return line && { goal, ...line };
    }
    const pose = sensorToWorld(percept.proprioception[agentId], sensorId);
    const { near } = percept.observations[agentId][sensorId].camera;
    return {
      goal,
      from: transformPoint(pose, [0, 0, -near]),
      to: transformPoint(pose, [0, 0, -reach]),
    };
  }
}
