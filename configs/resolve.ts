import { blame } from '../frameworks/input/input-error.js';
import { DEFAULT_ERRORS } from '../frameworks/learning/evidence/defaults.js';
import { checkConflicts } from './conflicts.js';
import { isLayer, mergeLayers, type Layer } from './layers.js';
import { checked } from './problems.js';
import { configSchema, type Config } from './schema.js';

const DEFAULTS: Layer = configSchema.parse({ learning: { features: DEFAULT_ERRORS.features } });

/**
 * Fills in and checks a config.
 * @param source names it in errors
 * @throws InputError for the first key that is wrong
 */
export function resolveConfig(layer: Layer, source: string): Config {
  try {
    const config = checked(configSchema, mergeLayers(DEFAULTS, layer), [], (key) =>
      dottedKeys(DEFAULTS).find((known) => `.${known}`.endsWith(`.${key}`)),
    );
    checkConflicts(config);
    return config;
  } catch (error) {
    return blame(source, error);
  }
}

/** The shallowest first. */
function dottedKeys(layer: Layer): string[] {
  const nested = Object.entries(layer).flatMap(([key, value]) =>
    isLayer(value) ? dottedKeys(value).map((inner) => `${key}.${inner}`) : [],
  );
  return [...Object.keys(layer), ...nested].sort(
    (a, b) => a.split('.').length - b.split('.').length,
  );
}
