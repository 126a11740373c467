import type { GoalState } from '../cmp/goal-state.js';
import type { State } from '../cmp/state.js';
import type { Action } from '../embodiment/actions.js';
import type { Percept, SensorAddress } from '../embodiment/observation.js';
import { best } from '../geometry/scalar.js';
import type { MotorCommand, MotorPolicy } from './motor-policy.js';

export interface AgentControl {
  readonly agentId: string;
  readonly policy: MotorPolicy;
  /** The sensor module whose States the policy steers by. */
  readonly guideId: string;
}

/** A goal for one sensor of one agent. */
export interface AddressedGoal extends SensorAddress {
  readonly goal: GoalState;
}

/** Runs each agent's policy, and remembers what each was last told to do. */
export class MotorSystem {
  private readonly agents: readonly AgentControl[];
  private readonly commands: Map<string, MotorCommand> = new Map();
  private readonly astray: Set<string> = new Set();

  constructor(agents: readonly AgentControl[]) {
    this.agents = agents;
  }

  get finished(): boolean {
    return this.agents.every(({ agentId }) => this.lastCommand(agentId).finished);
  }

  /** The command that led to the present frame. */
  lastCommand(agentId: string): MotorCommand {
    return this.commands.get(agentId) ?? { actions: [] };
  }

  /** The agent did not do as it was last told, so the present frame is no outcome of that. */
  noteStrayed(agentId: string): void {
    this.commands.delete(agentId);
    this.astray.add(agentId);
  }

  /** Whether the agent has been to a goal, or has not gone where it was sent. */
  awaitsGoal(agentId: string): boolean {
    return this.astray.has(agentId) || this.lastCommand(agentId).pursuing !== undefined;
  }

  /** Each agent is offered the most confident of its goals, and the first of equals. */
  step(
    percept: Percept,
    states: ReadonlyMap<string, State>,
    goals: readonly AddressedGoal[],
  ): Action[] {
    return this.agents.flatMap(({ agentId, policy, guideId }) => {
      const state = states.get(guideId);
      if (!state)
        throw new RangeError(`Agent "${agentId}" steers by "${guideId}", which sent no State.`);
      const own = goals.filter((each) => each.agentId === agentId && each.goal.useState);
      const command = policy.step({
        percept,
        state,
        goal: best(own, ({ goal }) => goal.confidence),
        displaced: this.astray.delete(agentId),
      });
      this.commands.set(agentId, command);
      return command.actions;
    });
  }
}
