import { InputError } from '../frameworks/input/input-error.js';
import { camelCase } from '../frameworks/input/text.js';

/** Part of a config, not yet checked. */
export type Layer = Readonly<Record<string, unknown>>;

const DEEPEST = 16;

export function isLayer(value: unknown): value is Layer {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Later layers win. Sections merge key by key; lists and all else are replaced whole. */
export function mergeLayers(...layers: readonly Layer[]): Layer {
  const merged = new Map<string, unknown>();
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    const earlier = merged.get(key);
    if (value === undefined) continue;
    merged.set(key, isLayer(earlier) && isLayer(value) ? mergeLayers(earlier, value) : value);
  }
  return Object.fromEntries(merged);
}

/** The same layer with every key in camel case. @param source names it in errors */
export function withCamelCaseKeys(layer: Layer, source: string): Layer {
  const convert = (value: unknown, depth: number): unknown => {
    if (depth > DEEPEST)
      throw new InputError(`${source} nests more than ${DEEPEST} deep. No config key does.`);
    if (Array.isArray(value)) return value.map((item) => convert(item, depth + 1));
    if (!isLayer(value)) return value;
    const entries = new Map<string, unknown>();
    for (const [key, item] of Object.entries(value)) {
      if (entries.has(camelCase(key)))
        throw new InputError(
          `${source} sets "${camelCase(key)}" twice, in two spellings. Keep one.`,
        );
      // A plug-in's options are its own business.
      entries.set(camelCase(key), key === 'options' ? item : convert(item, depth + 1));
    }
    return Object.fromEntries(entries);
  };
  return convert(layer, 0) as Layer;
}

/** `layer` with one value changed. A number in the path picks an item of a list. */
export function withValue(layer: unknown, path: readonly string[], value: unknown): unknown {
  if (path.length === 0)
    return isLayer(layer) && isLayer(value) ? mergeLayers(layer, value) : value;
  const [key, ...rest] = path;
  if (Array.isArray(layer) && /^\d+$/.test(key) && Number(key) < layer.length) {
    return layer.with(Number(key), withValue(layer[Number(key)], rest, value));
  }
  const section = isLayer(layer) ? layer : {};
  return {
    ...section,
    [key]: withValue(Object.hasOwn(section, key) ? section[key] : undefined, rest, value),
  };
}
