import { InputError } from '../../input/input-error.js';
import { suggest } from '../../input/suggest.js';
import { quoted, type Configuration } from './configuration.js';
import { JsonNumber, parseJson, type Json, type JsonObject } from './json.js';
import {
  defaultsOf,
  itemKey,
  namesRotation,
  TYPES_KEY,
  VECTOR_LENGTHS,
  type Field,
  type Schema,
} from './schema.js';
import { inferType, TYPES, type ConfigType, type ConfigValue } from './values.js';

export interface ReadHost {
  /** From a path as the file has it, to the path that is stored. */
  resolvePath(path: string): string;
  warn(message: string): void;
}

/** Where in the file the reader is. */
interface Place {
  readonly schema: Schema;
  readonly trail: readonly string[];
  readonly host: ReadHost;
}

const PATH: Field = { value: '', type: 'string', path: true };

/** The schema's defaults, with the text's values set over them. */
export function readConfiguration(text: string, schema: Schema, host: ReadHost): Configuration {
  const config = defaultsOf(schema);
  readGroup(config, parseJson(text), { schema, trail: [], host });
  return config;
}

function readGroup(config: Configuration, json: JsonObject, place: Place): void {
  const { fields = {}, groups = {}, each } = place.schema;
  const stated = statedTypes(json);
  for (const [key, value] of json) {
    if (key === TYPES_KEY && stated.size > 0) continue;
    const group = own(groups, key) ?? (each === 'path' ? undefined : each);
    const field = own(fields, key) ?? (each === 'path' && !group ? PATH : undefined);
    if (value === null || (Array.isArray(value) && value.length === 0 && !field)) {
      if (!group) warn(place, `${quoted(key)} is empty, and is skipped.`);
    } else if (field) setValue(config, key, value, field, place);
    else if (group) descend(config, key, value, { ...place, schema: group });
    else {
      warnOfMisspelling(key, place);
      const type = stated.get(key) ?? guessType(key, value);
      if (type) setValue(config, key, value, { type }, place);
      else descend(config, key, value, { ...place, schema: {} });
    }
  }
}

function descend(config: Configuration, key: string, json: Json, place: Place): void {
  const { schema, trail } = place;
  const isList = Array.isArray(json) && !schema.fields;
  if (!isList && !(json instanceof Map)) {
    const shape = schema.each ? 'a list or an object' : 'an object, between { and }';
    throw new InputError(located(place, `${quoted(key)} must be ${shape}.`));
  }
  const items = Array.isArray(json) ? new Map(json.map((item, at) => [itemKey(at), item])) : json;
  const child = config.editSubconfig(key).merge(defaultsOf(schema));
  readGroup(child, items, { ...place, trail: [...trail, key] });
}

function setValue(
  config: Configuration,
  key: string,
  json: Json,
  { type, path, check }: Omit<Field, 'value'>,
  place: Place,
): void {
  try {
    // `set` refuses a value that does not fit the type.
    const value = plainValue(json, type) as ConfigValue;
    const isPath = path && typeof value === 'string' && value !== '';
    config.set(key, isPath ? place.host.resolvePath(value) : value, { type, path });
    const wanted = check?.(value);
    if (wanted) throw new InputError(`${quoted(key)} must be ${wanted}.`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(located(place, error.message)) : error;
  }
}

function plainValue(json: Json, type?: ConfigType): unknown {
  if (json instanceof JsonNumber) return json.value;
  if (!Array.isArray(json)) return json;
  const items = json.map((item) => plainValue(item));
  const [w, x, y, z] = items;
  return type === 'quaternion' && items.length === 4 ? { w, x, y, z } : items;
}

/** Undefined for what becomes a subconfiguration. */
function guessType(key: string, json: Json): ConfigType | undefined {
  if (json instanceof JsonNumber) return json.isDouble ? 'double' : 'integer';
  if (!Array.isArray(json)) return inferType(json);
  if (!VECTOR_LENGTHS.includes(json.length)) return undefined;
  if (!json.every((item) => item instanceof JsonNumber)) return undefined;
  if (json.length === 4 && namesRotation(key)) return 'quaternion';
  const values = plainValue(json);
  return !json[0].isDouble && TYPES.vec2i.fits(values) ? 'vec2i' : inferType(values);
}

function statedTypes(json: JsonObject): ReadonlyMap<string, ConfigType> {
  const stated = json.get(TYPES_KEY);
  const isType = (name: unknown): boolean => typeof name === 'string' && Object.hasOwn(TYPES, name);
  return stated instanceof Map && [...stated.values()].every(isType)
    ? (stated as ReadonlyMap<string, ConfigType>)
    : new Map();
}

function warnOfMisspelling(key: string, place: Place): void {
  const mend = suggest(key, Object.keys({ ...place.schema.fields, ...place.schema.groups }));
  if (mend.startsWith('Did')) warn(place, `${quoted(key)} has no effect. ${mend}`);
}

function warn(place: Place, message: string): void {
  place.host.warn(located(place, message));
}

function located({ trail }: Place, message: string): string {
  return trail.length > 0 ? `In ${quoted(trail.join('.'))}, ${message}` : message;
}

function own<Value>(record: Readonly<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}
