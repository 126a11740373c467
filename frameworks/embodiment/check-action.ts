import type { Action, ActionSpace } from './actions.js';
import { InputError } from '../input/input-error.js';
import { suggest } from '../input/suggest.js';

type ActionSpaces = Readonly<Record<string, ActionSpace>>;

/** @throws InputError unless the action's agent exists, may take it, and is given finite amounts */
export function checkAction(spaces: ActionSpaces, given: Action): void {
  const { action, agentId } = given;
  checkAllowed(spaces, given);
  if (!isFiniteThroughout(given))
    throw new InputError(`Agent "${agentId}" cannot ${action} by an amount that is not finite.`);
}

/** @throws InputError unless the action's agent exists and may take it */
export function checkAllowed(spaces: ActionSpaces, { action, agentId }: Action): void {
  if (!Object.hasOwn(spaces, agentId)) {
    const mend = suggest(agentId, Object.keys(spaces));
    throw new InputError(`There is no agent "${agentId}" to ${action}. ${mend}`);
  }
  if (!spaces[agentId].includes(action)) {
    const allowed = spaces[agentId].join(', ') || 'empty';
    throw new InputError(`Agent "${agentId}" cannot ${action}. Its action space is: ${allowed}.`);
  }
}

function isFiniteThroughout(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || Object.values(value ?? {}).every(isFiniteThroughout);
}
