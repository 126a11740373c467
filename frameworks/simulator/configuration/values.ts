import type { Quaternion } from '../../geometry/rotation.js';
import type { Vec3 } from '../../geometry/vector.js';

/** What each type of value holds. Matrices are column by column, and angles are radians. */
export interface ConfigValues {
  boolean: boolean;
  integer: number;
  double: number;
  angle: number;
  string: string;
  vec2: readonly [number, number];
  vec2i: readonly [number, number];
  vec3: Vec3;
  vec4: readonly [number, number, number, number];
  quaternion: Quaternion;
  mat3: readonly number[];
  mat4: readonly number[];
}

export type ConfigType = keyof ConfigValues;
export type ConfigValue = ConfigValues[ConfigType];

interface TypeRule {
  /** For messages. */
  readonly noun: string;
  fits(value: unknown): boolean;
}

const numbers = (count: number, each: (value: unknown) => boolean = Number.isFinite): TypeRule => ({
  noun: `a list of ${count} ${each === Number.isFinite ? '' : 'whole '}numbers`,
  fits: (value) => Array.isArray(value) && value.length === count && Array.from(value).every(each),
});

/** A value without a stated type takes the first that it fits. */
export const TYPES: Readonly<Record<ConfigType, TypeRule>> = {
  boolean: { noun: 'true or false', fits: (value) => typeof value === 'boolean' },
  integer: { noun: 'a whole number', fits: Number.isSafeInteger },
  double: { noun: 'a number', fits: Number.isFinite },
  angle: { noun: 'an angle in radians', fits: Number.isFinite },
  string: { noun: 'text', fits: (value) => typeof value === 'string' },
  vec2: numbers(2),
  vec2i: numbers(2, Number.isSafeInteger),
  vec3: numbers(3),
  vec4: numbers(4),
  quaternion: {
    noun: 'a quaternion of w, x, y and z',
    fits: (value) => isQuaternion(value) && numbersOf(value).every(Number.isFinite),
  },
  mat3: numbers(9),
  mat4: numbers(16),
};

export function inferType(value: unknown): ConfigType | undefined {
  return (Object.keys(TYPES) as ConfigType[]).find((type) => TYPES[type].fits(value));
}

function isQuaternion(value: unknown): value is Quaternion {
  return typeof value === 'object' && value !== null && 'w' in value;
}

/** In the order of a file: a quaternion is w, x, y, z. */
export function numbersOf(value: Quaternion | readonly number[]): readonly number[] {
  return isQuaternion(value) ? [value.w, value.x, value.y, value.z] : value;
}

/** A copy that nobody can change, so that configurations can share it. */
export function frozen(value: ConfigValue): ConfigValue {
  if (typeof value !== 'object') return value;
  if (!isQuaternion(value)) return Object.freeze([...value]);
  return Object.freeze({ w: value.w, x: value.x, y: value.y, z: value.z });
}

/** As a file has it. Doubles keep a decimal point, which is all that tells them from integers. */
export function valueToJson(value: ConfigValue, type: ConfigType): string {
  const whole = type === 'integer' || type === 'vec2i';
  const number = (each: number): string =>
    whole || /[.e]/.test(String(each)) ? String(each) : `${each}.0`;
  if (typeof value === 'number') return number(value);
  if (typeof value === 'object') return `[${numbersOf(value).map(number).join(', ')}]`;
  return JSON.stringify(value);
}
