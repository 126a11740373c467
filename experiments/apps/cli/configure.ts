import { classicLayer } from '../../../configs/classic.js';
import { mergeLayers, type Layer } from '../../../configs/layers.js';
import { resolveConfig } from '../../../configs/resolve.js';
import type { Config } from '../../../configs/schema.js';
import { votingRig } from '../../../configs/voting-rig.js';
import { terminalProgress } from '../../../loggers/progress.js';
import { withAbsolutePaths, withSettings } from '../../io/files/config-files.js';
import type { RunOptions } from '../../run/run-options.js';
import type { Flags } from './flags.js';

/**
 * A layer, then the flags that stand for config keys, then `--set`. Each is checked in turn, so that
 * an error names the one at fault.
 * @param source names the layer in errors
 */
export function configure(layer: Layer, source: string, flags: Flags): Config {
  const { data, model, seed, units, up, objects: names, lms, matcher, set = [] } = flags;
  const objects = mergeLayers({ paths: data && [data], names, units, up });
  let config = resolveConfig(
    mergeLayers(layer, lms ? votingRig(lms, true) : {}, { seed, model, objects }),
    source,
  );
  if (matcher === 'classic')
    config = resolveConfig(mergeLayers(config, classicLayer(config)), '--matcher classic');
  return resolveConfig(withAbsolutePaths(withSettings(config, set), '.'), '--set');
}

export function runOptions({
  workers,
  quiet = false,
  queue: url,
  queueTimeout,
}: Flags): RunOptions {
  const queue = url === undefined ? undefined : { url, timeoutSeconds: queueTimeout };
  return { workers, queue, progress: terminalProgress(process.stderr, quiet) };
}
