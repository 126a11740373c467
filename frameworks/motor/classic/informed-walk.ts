import type { Action } from '../../embodiment/actions.js';
import type { WalkOptions } from '../distant-policies.js';
import type { MotorCommand, MotorPolicy } from '../motor-policy.js';

/** Turns at random while on the object. Off it, it repeats its last turn with the amount negated. */
export function reversingWalk({ agentId, sampler, random }: WalkOptions): MotorPolicy {
  let last: Action | undefined;
  return {
    step({ state, displaced }): MotorCommand {
      last =
        last && 'rotationDegrees' in last && !state.onObject && !displaced
          ? { ...last, rotationDegrees: -last.rotationDegrees }
          : sampler(agentId, random);
      return { actions: [last] };
    },
  };
}
