import type { Configuration } from './configuration.js';
import { itemKey, namesRotation, TYPES_KEY, VECTOR_LENGTHS } from './schema.js';
import { valueToJson, type ConfigType } from './values.js';

/** JSON without untouched defaults and hidden values. @param shorten turns each stored path */
export function writeConfiguration(
  config: Configuration,
  shorten: (path: string) => string = (path) => path,
): string {
  return `${writeGroup(config, shorten, false)}\n`;
}

function writeGroup(
  config: Configuration,
  shorten: (path: string) => string,
  mayBeList: boolean,
): string {
  const members = new Map<string, string>();
  const unclear: string[] = [];
  for (const [key, type] of config.keysAndTypes()) {
    const { isDefault, isPath } = config.flags(key);
    if (isDefault) continue;
    const value = config.get(key, type);
    const namesFile = isPath && typeof value === 'string';
    members.set(key, valueToJson(namesFile ? shorten(value) : value, type));
    if (isUnclear(key, type)) unclear.push(`${JSON.stringify(key)}: "${type}"`);
  }
  for (const key of config.subconfigKeys()) {
    members.set(key, writeGroup(config.editSubconfig(key), shorten, true));
  }
  if (unclear.length > 0) members.set(TYPES_KEY, block('{}', unclear));
  if (members.size === 0) return '{}';
  const items = Array.from({ length: members.size }, (_, at) => members.get(itemKey(at)));
  if (mayBeList && items.every((item) => item !== undefined) && !looksLikeVector(items)) {
    return block('[]', items);
  }
  return block(
    '{}',
    [...members].map(([key, text]) => `${JSON.stringify(key)}: ${text}`),
  );
}

function isUnclear(key: string, type: ConfigType): boolean {
  return type === 'angle' || type === (namesRotation(key) ? 'vec4' : 'quaternion');
}

function looksLikeVector(items: readonly string[]): boolean {
  return VECTOR_LENGTHS.includes(items.length) && items.every((item) => /^-?\d/.test(item));
}

function block(brackets: '{}' | '[]', lines: readonly string[]): string {
  return `${brackets[0]}\n  ${lines.join(',\n').replaceAll('\n', '\n  ')}\n${brackets[1]}`;
}
