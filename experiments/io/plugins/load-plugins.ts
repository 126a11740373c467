import {
  isRegistered,
  registerPlugin,
  type PluginFactory,
  type PluginReference,
} from '../../../configs/assembly/plugins.js';
import { isLayer } from '../../../configs/layers.js';
import type { Config } from '../../../configs/schema.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { importDefault } from '../files/import-file.js';

/** The same config with another path for each of its plug-ins. */
export function withPluginPaths(config: Config, replace: (path: string) => string): Config {
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit);
    if (!isLayer(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => {
        if (!['plugin', 'environment', 'loggers'].includes(key)) return [key, visit(item)];
        return [key, Array.isArray(item) ? item.map(moved) : moved(item)];
      }),
    );
  };
  const moved = (reference: unknown): unknown =>
    isLayer(reference) && typeof reference.path === 'string'
      ? { ...reference, path: replace(reference.path) }
      : reference;
  return visit(config) as Config;
}

/** Each thread imports a file once. */
export async function loadPlugins(references: readonly PluginReference[]): Promise<void> {
  for (const { path } of references) {
    if (isRegistered(path)) continue;
    const factory = await importDefault(path, 'plug-in');
    if (typeof factory !== 'function')
      throw new InputError(`${path} is no plug-in. Make its default export a function.`);
    registerPlugin(path, factory as PluginFactory);
  }
}
