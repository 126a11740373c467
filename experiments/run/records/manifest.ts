import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isLayer } from '../../../configs/layers.js';
import { resolveConfig } from '../../../configs/resolve.js';
import type { Config } from '../../../configs/schema.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { decodeText } from '../../../frameworks/input/text.js';
import { configText } from '../../io/files/config-files.js';
import { readLimited } from '../../io/files/read-file.js';
import { holds, RUN_FILES } from './run-folder.js';
import { toJson, writeWhole } from '../../io/files/write-file.js';
import { withPluginPaths } from '../../io/plugins/load-plugins.js';

const FORMAT_VERSION = 1;
const MAX_MEGABYTES = 128;

/** One of `count` parts of a run. Part 0 and part `count` are the same, so either way of counting works. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What a run was asked to do. */
export interface Request {
  readonly config: Config;
  /** Null is all. */
  readonly episodes: readonly number[] | null;
  readonly shard: Shard | null;
  readonly trace: boolean;
  readonly record: boolean;
}

/** `run.json`: all that decides whether two sittings, or two shards, are of one run. */
export interface Manifest extends Request {
  /** How many episodes the folder holds when it is finished. Null for a pretraining. */
  readonly episode_count: number | null;
  readonly inputs: Readonly<Record<'model' | 'meshes' | 'plugins', string>>;
  /** The fingerprint of the code that began the run. The first release wrote none. */
  readonly code?: string;
}

const whole = z.int().nonnegative();

const manifestSchema = z.object({
  format_version: z.literal(FORMAT_VERSION),
  episodes: z.array(whole).nullable(),
  episode_count: whole.nullable(),
  shard: z.object({ index: whole, count: z.int().positive() }).nullable(),
  trace: z.boolean(),
  record: z.boolean(),
  inputs: z.object({ model: z.string(), meshes: z.string(), plugins: z.string() }),
  code: z.string().optional(),
  config: z.record(z.string(), z.unknown()),
});

export const shardName = ({ index, count }: Shard): string => `${index}/${count}`;

/** Writes `config.yaml` too. That is for people, who may edit it, so the manifest has its own copy. */
export function writeManifest(folder: string, { config, ...rest }: Manifest): void {
  const manifest = { format_version: FORMAT_VERSION, ...rest, config };
  writeWhole(join(folder, RUN_FILES.manifest), toJson(manifest));
  writeWhole(join(folder, RUN_FILES.config), configText(config));
}

/** @throws InputError if the folder holds no run that this version can read */
export function readManifest(folder: string): Manifest {
  const path = join(folder, RUN_FILES.manifest);
  if (!holds(folder, 'manifest'))
    throw new InputError(
      `${folder} is no run folder: it has no ${RUN_FILES.manifest}. Give the --out of a run.`,
    );
  const value = parseJson(decodeText(readLimited(path, 'run manifest', MAX_MEGABYTES)));
  const version = isLayer(value) ? value.format_version : undefined;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new InputError(
      `${path} has format version ${version}, and this monty-ts reads up to ${FORMAT_VERSION}. Update monty-ts.`,
    );
  }
  const parsed = manifestSchema.safeParse(value);
  if (!parsed.success)
    throw new InputError(`${path} is damaged. Restore a copy, or run it again with --overwrite.`);
  return { ...parsed.data, config: resolveConfig(parsed.data.config, path) };
}

/** Undefined if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The first way in which `b` asks for other results than `a`, whatever their shards, as a phrase. */
export function requestDifference(a: Request, b: Request): string | undefined {
  const flag = (['episodes', 'trace', 'record'] as const).find(
    (key) => !isDeepStrictEqual(a[key], b[key]),
  );
  return (
    keyDifference(placeless(a.config), placeless(b.config), []) ?? (flag && `--${flag} differs`)
  );
}

export function inputDifference(a: Manifest, b: Manifest): string | undefined {
  if (a.inputs.meshes !== b.inputs.meshes) return 'the meshes differ';
  if (a.inputs.plugins !== b.inputs.plugins) return "a plug-in's code differs";
  return a.inputs.model === b.inputs.model ? undefined : 'the model differs';
}

/** The inputs are compared by content, so they may lie elsewhere on another machine. */
function placeless(config: Config): unknown {
  const objects = { ...config.objects, paths: [] };
  return withPluginPaths({ ...config, model: null, description: '', objects }, () => '');
}

function keyDifference(a: unknown, b: unknown, path: readonly string[]): string | undefined {
  const shown = (value: unknown): string =>
    value === undefined ? 'unset' : JSON.stringify(value).replace(/^(.{60}).+/s, '$1…');
  if (JSON.stringify(a) === JSON.stringify(b)) return undefined;
  const lists = Array.isArray(a) && Array.isArray(b) && a.length === b.length;
  if (!lists && !(isLayer(a) && isLayer(b)))
    return `"${path.join('.')}" is ${shown(b)}, not ${shown(a)}`;
  return [...Object.keys(a), ...Object.keys(b)]
    .map((key) => keyDifference(Reflect.get(a, key), Reflect.get(b, key), [...path, key]))
    .find((difference) => difference !== undefined);
}
