import { Configuration, type ValueOptions } from './configuration.js';
import type { ConfigValue } from './values.js';

export interface Field extends ValueOptions {
  readonly value: ConfigValue;
  /** Says what a value from a file must be, if this one is not that. */
  readonly check?: (value: ConfigValue) => string | undefined;
}

/** What a kind of file may hold. Other keys are kept too, with the types that their JSON suggests. */
export interface Schema {
  readonly fields?: Readonly<Record<string, Field>>;
  readonly groups?: Readonly<Record<string, Schema>>;
  /** What the other keys, or the items of a list, hold. */
  readonly each?: Schema | 'path';
}

export function defaultsOf({ fields = {} }: Schema): Configuration {
  const config = new Configuration();
  for (const [key, { value, type, choices, path, hidden }] of Object.entries(fields)) {
    config.init(key, value, { type, choices, path, hidden });
  }
  return config;
}

/** The key of a list's item. */
export const itemKey = (index: number): string => String(index).padStart(3, '0');

/** Copies of the subconfigurations in a list or group. */
export function itemsOf(config: Configuration, key: string): Configuration[] {
  const list = config.getSubconfig(key);
  return list.subconfigKeys().map((item) => list.editSubconfig(item));
}

/**
 * JSON cannot tell an angle from a double, nor a quaternion from a vector unless its key does.
 * Where it would guess wrongly, this key stands beside the values, and names their types.
 */
export const TYPES_KEY = '__types';

export const namesRotation = (key: string): boolean => /quat|rotat|orient/i.test(key);

/** Lists of this many numbers are read as one value. */
export const VECTOR_LENGTHS: readonly number[] = [2, 3, 4, 9, 16];
