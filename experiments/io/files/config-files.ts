import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { Document, parse, visit } from 'yaml';
import {
  isLayer,
  mergeLayers,
  withCamelCaseKeys,
  withValue,
  type Layer,
} from '../../../configs/layers.js';
import { preset, PRESET_NAMES } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import type { Config, ConfigInput } from '../../../configs/schema.js';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { camelCase } from '../../../frameworks/input/text.js';
import { importDefault } from './import-file.js';
import { readText } from './read-file.js';

const MAX_MEGABYTES = 1;
const CODE = /\.[cm]?[jt]s$/i;
const DATA = /\.(ya?ml|json)$/i;

/**
 * A checked config: a preset's or a file's, or one written in place, which may `extends` either.
 * @throws InputError naming the key that is wrong
 */
export async function loadConfig(config: string | ConfigInput): Promise<Config> {
  if (typeof config === 'string') return resolveConfig(await loadLayer(config), config);
  const base = config.extends === undefined ? {} : await loadLayer(config.extends);
  const own = withCamelCaseKeys({ ...config, extends: undefined }, 'The config');
  return resolveConfig(mergeLayers(base, withAbsolutePaths(own, '.')), 'The config');
}

/**
 * A preset, or a config file over all that it extends. Paths in a file are relative to that file.
 * @param chain the files that led here
 */
export async function loadLayer(
  presetOrFile: string,
  chain: readonly string[] = [],
): Promise<Layer> {
  const path =
    chain.length > 0 ? resolve(dirname(chain[chain.length - 1]), presetOrFile) : presetOrFile;
  const isFile =
    CODE.test(path) || DATA.test(path) || (existsSync(path) && statSync(path).isFile());
  const runConfig = join(path, 'config.yaml');
  if (!PRESET_NAMES.includes(presetOrFile) && existsSync(runConfig))
    throw new InputError(`${path} is a run folder. To use its config, give ${runConfig}.`);
  if (PRESET_NAMES.includes(presetOrFile) || !isFile) return presetFor(presetOrFile, chain.at(-1));
  if (chain.some((earlier) => resolve(earlier) === resolve(path))) {
    throw new InputError(
      `${path} extends itself, through ${chain.join(' → ')}. Remove one "extends".`,
    );
  }
  const { extends: parent, ...own } = withCamelCaseKeys(
    { ...(await readLayer(path)), $schema: undefined },
    path,
  );
  if (parent !== undefined && typeof parent !== 'string')
    throw new InputError(`${path}: "extends" must name one preset or file.`);
  const base = parent === undefined ? {} : await loadLayer(parent, [...chain, path]);
  return mergeLayers(
    base,
    { name: basename(path, extname(path)), description: '' },
    withAbsolutePaths(own, dirname(path)),
  );
}

/** Applies `dotted.key=value` settings. A value is YAML, so it can be a number, a list or null. */
export function withSettings(layer: Layer, settings: readonly string[]): Layer {
  return settings.reduce((sofar, setting) => {
    const split = setting.indexOf('=');
    if (split < 1)
      throw new InputError(
        `--set ${setting} lacks a key or a value. Write it as --set episodes.epochs=2.`,
      );
    const path = setting.slice(0, split).trim().split('.').map(camelCase);
    const source = `--set ${setting}`;
    const { value } = withCamelCaseKeys(
      { value: parseYaml(setting.slice(split + 1), source) },
      source,
    );
    if (path.length > 16)
      throw new InputError(`${source.slice(0, 80)} has too many dots to be a key.`);
    return withValue(sofar, path, value) as Layer;
  }, layer);
}

function presetFor(name: string, extendingFile: string | undefined): Layer {
  try {
    return preset(name);
  } catch (error) {
    throw extendingFile
      ? new InputError(`${extendingFile}: "extends": ${messageOf(error)}`)
      : error;
  }
}

async function readLayer(path: string): Promise<Layer> {
  const text = readText(path, 'config file', MAX_MEGABYTES, (message) =>
    process.emitWarning(message),
  );
  const value = CODE.test(path) ? await importDefault(path, 'config file') : parseYaml(text, path);
  if (isLayer(value)) return value;
  const mend = CODE.test(path)
    ? 'Make it the default export.'
    : 'Write keys and values, as "monty config demo" prints them.';
  throw new InputError(`${path} holds no config. ${mend}`);
}

function parseYaml(text: string, source: string): unknown {
  try {
    return parse(text, { merge: true, logLevel: 'error' });
  } catch (error) {
    throw new InputError(
      `${source} is not valid YAML or JSON: ${messageOf(error).split('\n')[0].replace(/:$/, '.')}`,
    );
  }
}

/** The same layer with each path in it resolved against a folder. */
export function withAbsolutePaths(layer: Layer, folder: string): Layer {
  const visit = (value: unknown, key: string, parentKey: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => visit(item, key, parentKey));
    if (isLayer(value) && key !== 'options') {
      return Object.fromEntries(
        Object.entries(value).map(([inner, item]) => [inner, visit(item, inner, key)]),
      );
    }
    const isPath =
      ['path', 'paths', 'replay'].includes(key) || (key === 'model' && parentKey === '');
    return isPath && typeof value === 'string' ? resolve(folder, value) : value;
  };
  return visit(layer, '', '') as Layer;
}

/** YAML, with each list of plain values on one line. */
export function configText(config: Config): string {
  const document = new Document(config, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, node): void {
      node.flow = node.toJSON().every((item) => typeof item !== 'object');
    },
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 100 });
}
