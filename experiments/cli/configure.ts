import { resolve } from 'node:path';
import { mergeLayers, type Layer } from '../../configs/layers.js';
import { overDefaults, resolveConfig } from '../../configs/resolve.js';
import type { Config } from '../../configs/schema.js';
import { terminalProgress } from '../../loggers/progress.js';
import { withSettings } from '../files/config-files.js';
import type { RunOptions } from '../run-options.js';
import type { Flags } from './flags.js';

/** A layer, then the flags that stand for config keys, then `--set`. @param source names it in errors */
export function configure(layer: Layer, source: string, flags: Flags): Config {
  const { data, model, seed, units, up, objects: names, set = [] } = flags;
  const base = overDefaults(layer);
  const objects = mergeLayers({ paths: data && [resolve(data)], names, units, up });
  const fromFlags = mergeLayers(base, { seed, model: model && resolve(model), objects });
  // A fault in the file is reported as the file's, and one that comes with a setting as the setting's.
  const config = resolveConfig(fromFlags, source);
  return set.length > 0 ? resolveConfig(withSettings(fromFlags, set), '--set') : config;
}

export function runOptions({ workers, quiet = false }: Flags): RunOptions {
  return { workers, progress: terminalProgress(process.stderr, quiet) };
}
