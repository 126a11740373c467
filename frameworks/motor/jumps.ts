import type { AgentState } from '../embodiment/proprioception.js';
import { sensorToWorld } from '../embodiment/proprioception.js';
import { subtract } from '../geometry/vector.js';
import type { MotorCommand, MotorPolicy } from './motor-policy.js';
import { lookAt, returnTo } from './placement.js';

export interface JumpOptions {
  readonly agentId: string;
  /** Metres from a goal's location at which the sensor is put. */
  readonly range: number;
}

/**
 * Carries out each goal in one move, and leaves the rest to `policy`. If the jumps end with the
 * patch on nothing, they are undone: the agent returns to where it last had the object.
 */
export function withJumps(policy: MotorPolicy, { agentId, range }: JumpOptions): MotorPolicy {
  let origin: AgentState | undefined;
  let displaced = false;
  return {
    step(input): MotorCommand {
      const { percept, state, goal: wish } = input;
      const agent = percept.proprioception[agentId];
      if (state.onObject) origin = undefined;
      if (wish?.goal.location) {
        const { goal, sensorId } = wish;
        const { location } = wish.goal;
        const direction =
          goal.viewDirection ?? subtract(location, sensorToWorld(agent, sensorId).position);
        origin ??= agent;
        displaced = true;
        return {
          actions: lookAt(percept, { agentId, sensorId }, location, direction, range),
          pursuing: goal,
        };
      }
      if (origin) {
        const actions = returnTo(agentId, origin);
        origin = undefined;
        return { actions, motorOnly: true };
      }
      const command = policy.step({ ...input, displaced: displaced || input.displaced === true });
      displaced = false;
      return command;
    },
  };
}
