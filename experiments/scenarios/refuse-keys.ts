import { InputError } from '../../frameworks/input/input-error.js';

/**
 * For settings that a kind of world would otherwise ignore.
 * @param isSet by dotted key, whether the config departs from that key's default
 */
export function refuseKeys(scenario: string, isSet: Readonly<Record<string, boolean>>): void {
  const key = Object.keys(isSet).find((each) => isSet[each]);
  if (key !== undefined)
    throw new InputError(`"${key}" does not apply with "${scenario}". Leave it at its default.`);
}
