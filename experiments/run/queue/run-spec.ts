import { existsSync } from 'node:fs';
import { resolveConfig } from '../../../configs/resolve.js';
import type { Config } from '../../../configs/schema.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { decodeModel, encodeModel } from '../../../frameworks/memory/model-file.js';
import { episodeIndexes } from '../../../configs/assembly/learning.js';
import { fingerprintCode, fingerprintPlugin, fingerprintSources } from '../records/fingerprints.js';
import { objectSet } from '../../io/meshes/object-set.js';
import type { ObjectSource } from '../../io/meshes/object-source.js';
import { withPluginPaths } from '../../io/plugins/load-plugins.js';
import { episodePlugins } from '../../../configs/assembly/plugins.js';
import { parseJson } from '../records/manifest.js';
import type { Setup } from '../jobs/jobs.js';
import { runSpecSchema } from './protocol.js';

/** A run's setup as it lies in Redis: the fields of a hash. Meshes and code go by fingerprint only. */
export type RunSpec = Readonly<Record<'settings' | 'model', Buffer>>;

/** What a worker's own command line lets it use. */
export interface WorkerResources {
  /** The folder of objects, if it is not where the run has it. */
  readonly data?: string;
  /** The only plug-ins that it runs. */
  readonly plugins: readonly string[];
}

export function writeRunSpec({ config, sources, model, trace, record, archiving }: Setup): RunSpec {
  const settings = {
    code: fingerprintCode(),
    // Loggers run where the results arrive.
    config: { ...config, loggers: [] },
    meshes: fingerprintSources(sources),
    plugins: episodePlugins(config).map(({ path }) => [path, fingerprintPlugin(path)]),
    ...{ sources, trace, record, archiving },
  };
  return {
    settings: Buffer.from(JSON.stringify(settings)),
    model: Buffer.from(model.modules.length > 0 ? encodeModel(model) : []),
  };
}

/** @throws InputError if this machine cannot give the results that the run's own would */
export function readRunSpec(runSpec: RunSpec, resources: WorkerResources): Setup {
  const parsed = runSpecSchema.safeParse(parseJson(runSpec.settings.toString()));
  if (!parsed.success || parsed.data.code !== fingerprintCode())
    throw new InputError('It has another version of monty-ts. Install the same one on both.');
  const { trace, record, archiving, meshes, plugins } = parsed.data;
  const sent = resolveConfig({ ...parsed.data.config, loggers: [] }, "The run's config");
  const permitted = withAllowedPlugins(sent, new Map(plugins), resources.plugins);
  const paths = resources.data ? [resources.data] : permitted.objects.paths;
  const config = { ...permitted, objects: { ...permitted.objects, paths } };
  const sources = localSources(parsed.data.sources, config, resources);
  if (fingerprintSources(sources) !== meshes)
    throw new InputError(
      "Its meshes differ from the run's. Copy them again, or give their folder with --data.",
    );
  const model =
    runSpec.model.length > 0 ? decodeModel(runSpec.model, "The run's model") : { modules: [] };
  const indexes = episodeIndexes(config, model);
  return { config, sources, model, indexes, trace, record, archiving };
}

/** No path from the queue is ever run: each is replaced by the allowed file that has its text. */
function withAllowedPlugins(
  config: Config,
  wanted: ReadonlyMap<string, string>,
  allowed: readonly string[],
): Config {
  const own = new Map(allowed.map((path) => [fingerprintPlugin(path), path]));
  const local = withPluginPaths(config, (path) => own.get(wanted.get(path) ?? '') ?? path);
  const approved = new Set([...wanted.values()].map((fingerprint) => own.get(fingerprint)));
  const forbidden = episodePlugins(local).find(({ path }) => !approved.has(path));
  if (!forbidden) return local;
  throw new InputError(
    `It may not run the plug-in ${forbidden.path}. Start it with --allow-plugin and a copy of that file as it is now.`,
  );
}

/** From `--data`, else where the run has them, else under this machine's MONTY_DATA. */
function localSources(
  sent: readonly ObjectSource[],
  { objects }: Config,
  { data }: WorkerResources,
): readonly ObjectSource[] {
  const files = sent.filter((source) => source.kind === 'file');
  if (files.length === 0 || (!data && files.every(({ path }) => existsSync(path)))) return sent;
  if (!data && objects.paths.length > 0)
    throw new InputError(
      `It lacks the meshes in ${objects.paths.join(', ')}. Copy them, and give their folder with --data.`,
    );
  const found = objectSet(
    objects,
    files.map(({ name }) => name),
  );
  return sent.map((source) => (source.kind === 'file' ? found[files.indexOf(source)] : source));
}
