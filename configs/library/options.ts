import type { z } from 'zod';
import { blame, InputError } from '../../frameworks/input/input-error.js';
import { suggest } from '../../frameworks/input/suggest.js';
import { isLayer, withCamelCaseKeys, type Layer } from '../layers.js';
import { checked } from '../problems.js';

/** Hears of what is probably a mistake, and does not stop the work. */
export type Warn = (message: string) => void;

export const warnOnConsole: Warn = (message) => console.warn(`monty-ts: ${message}`);

/** @param handler the caller's, if any */
export function warnerOf(handler: unknown = warnOnConsole, source: string): Warn {
  if (typeof handler !== 'function')
    throw new InputError(`${source}: "warn" must be a function that takes a message.`);
  return (message) => (handler as Warn)(`${source}: ${message}`);
}

/** For what would otherwise be said at every step. */
export function withoutRepeating(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) warn(message);
    said.add(message);
  };
}

/** `value` is unknown because JavaScript can pass anything. @param source names it in errors */
export function optionsLayer(value: unknown, source: string): Layer {
  if (value instanceof Promise) throw new InputError(`${source} was given a promise. Await it.`);
  if (isLayer(value)) return withCamelCaseKeys(value, source);
  throw new InputError(`${source}: give an object of config keys, or nothing.`);
}

/** Checks options as a config is checked. @throws InputError that starts with `source` */
export function checkedOptions<Schema extends z.ZodType>(
  schema: Schema,
  layer: Layer,
  source: string,
): z.output<Schema> {
  try {
    return checked(schema, layer);
  } catch (error) {
    return blame(source, error);
  }
}

/** The same options without the keys that the schema lacks, each of which is warned of. */
export function withoutUnknownKeys(schema: z.ZodType, options: Layer, warn: Warn): Layer {
  const issues = schema.safeParse(options).error?.issues ?? [];
  const unknown = issues.find((issue) => issue.code === 'unrecognized_keys');
  if (!unknown) return options;
  const path = [...unknown.path, unknown.keys[0]].map(String);
  warn(`there is no key "${path.join('.')}", so it is ignored. ${unknown.message}`);
  return withoutUnknownKeys(schema, without(options, path), warn);
}

function without(layer: Layer, [key, ...rest]: readonly string[]): Layer {
  const { [key]: inner, ...others } = layer;
  return rest.length > 0 && isLayer(inner) ? { ...others, [key]: without(inner, rest) } : others;
}

/** @throws InputError unless `options` is an object with none but these keys */
export function refuseUnknownKeys(options: unknown, keys: readonly string[], source: string): void {
  if (!isLayer(options))
    throw new InputError(`${source}: its options are an object: { ${keys.join(', ')} }.`);
  const unknown = Object.keys(options).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw new InputError(`${source}: there is no option "${unknown}". ${suggest(unknown, keys)}`);
}
