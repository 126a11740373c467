import type { ActionSampler } from '../embodiment/action-samplers.js';
import type { Action } from '../embodiment/actions.js';
import type { AgentState } from '../embodiment/proprioception.js';
import type { Random } from '../geometry/random.js';
import type { MotorCommand, MotorPolicy } from './motor-policy.js';
import { returnTo } from './placement.js';
import type { Positioning } from './positioning.js';
import { Recovery } from './recovery.js';

export interface WalkOptions {
  readonly agentId: string;
  readonly sampler: ActionSampler;
  readonly random: Random;
}

/**
 * Ignores what it senses.
 * @param switchFrequency the chance, each step, of drawing a new action and not repeating the last
 */
export function randomWalkPolicy(
  { agentId, sampler, random }: WalkOptions,
  switchFrequency: number,
): MotorPolicy {
  let action: Action | undefined;
  return {
    step(): MotorCommand {
      if (!action || random.chance(switchFrequency)) action = sampler(agentId, random);
      return { actions: [action] };
    },
  };
}

/** Walks at random on the object, takes back a step that leaves it, and searches if that fails. */
export function informedPolicy(
  { agentId, sampler, random }: WalkOptions,
  positioning: Positioning,
): MotorPolicy {
  const recovery = new Recovery(positioning);
  let lastOnObject: AgentState | undefined;
  return {
    step({ percept, state }): MotorCommand {
      const back = lastOnObject;
      lastOnObject = state.onObject ? percept.proprioception[agentId] : undefined;
      if (!state.onObject)
        return back ? { actions: returnTo(agentId, back) } : recovery.step(percept);
      recovery.cancel();
      return { actions: [sampler(agentId, random)] };
    },
  };
}

const SPIRAL_LEGS = ['look_up', 'turn_left', 'look_down', 'turn_right'] as const;

/** Scans a square spiral whatever it senses, and finishes before a leg would span 90°. */
export function spiralPolicy(agentId: string, rotationDegrees: number): MotorPolicy {
  let [leg, taken] = [0, 0];
  const legLength = (): number => Math.floor(leg / 2) + 1;
  return {
    step(): MotorCommand {
      if (taken === legLength()) [leg, taken] = [leg + 1, 0];
      if (legLength() * rotationDegrees >= 90) return { actions: [], finished: true };
      taken++;
      return { actions: [{ action: SPIRAL_LEGS[leg % 4], agentId, rotationDegrees }] };
    },
  };
}
