import type { Action, ActionSpace } from '../embodiment/actions.js';
import { InputError } from '../input/input-error.js';
import { suggest } from '../input/suggest.js';

/** @throws InputError unless the action's agent exists, may take it, and is given finite amounts */
export function checkAction(spaces: Readonly<Record<string, ActionSpace>>, given: Action): void {
  const { action, agentId } = given;
  if (!Object.hasOwn(spaces, agentId)) {
    const mend = suggest(agentId, Object.keys(spaces));
    throw new InputError(`There is no agent "${agentId}" to ${action}. ${mend}`);
  }
  if (!spaces[agentId].includes(action)) {
    const allowed = spaces[agentId].join(', ') || 'empty';
    throw new InputError(`Agent "${agentId}" cannot ${action}. Its action space is: ${allowed}.`);
  }
  if (!isFiniteThroughout(given))
    throw new InputError(`Agent "${agentId}" cannot ${action} by an amount that is not finite.`);
}

function isFiniteThroughout(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || Object.values(value ?? {}).every(isFiniteThroughout);
}
