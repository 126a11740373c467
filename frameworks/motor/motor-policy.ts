import type { GoalState } from '../cmp/goal-state.js';
import type { State } from '../cmp/state.js';
import type { Action } from '../embodiment/actions.js';
import type { Percept } from '../embodiment/observation.js';

/** A goal, and the sensor that should be brought to it. */
export interface SensorGoal {
  readonly goal: GoalState;
  readonly sensorId: string;
}

export interface MotorInput {
  readonly percept: Percept;
  /** From the agent's first sensor module, usable or not. */
  readonly state: State;
  readonly goal?: SensorGoal;
  /** Something else has moved the agent since this policy's last step. */
  readonly displaced?: boolean;
}

export interface MotorCommand {
  readonly actions: readonly Action[];
  /** The frame that follows only steers: nothing may be learned from it. */
  readonly motorOnly?: boolean;
  /** The goal that these actions carry out. */
  readonly pursuing?: GoalState;
  /** The policy has nothing left to do, which ends the episode. */
  readonly finished?: boolean;
}

/** Moves one agent. One is built for each episode. */
export interface MotorPolicy {
  step(input: MotorInput): MotorCommand;
}
