import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { blame, InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import {
  quoted,
  type Configuration,
} from '../../../frameworks/simulator/configuration/configuration.js';
import { readConfiguration } from '../../../frameworks/simulator/configuration/read-json.js';
import { defaultsOf } from '../../../frameworks/simulator/configuration/schema.js';
import { writeConfiguration } from '../../../frameworks/simulator/configuration/write-json.js';
import { primitiveOf, PRIMITIVES } from '../../../frameworks/simulator/scenes/primitive-names.js';
import { kindOf, KINDS, type ConfigKind } from '../../../frameworks/simulator/scenes/schemas.js';
import { readText } from '../files/read-file.js';
import { checkWritable, writeWhole } from '../files/write-file.js';
import type { Warn } from '../../../configs/library/options.js';
import { findReferenced } from '../meshes/asset-files.js';

export type { Warn };

/** Where a library user's warnings go, unless they say otherwise. */
export const emitWarning: Warn = (message) => process.emitWarning(message);

const MAX_MEGABYTES = 8;

/** The hidden value that says which file a configuration came from, for messages. */
export const SOURCE = '__source';

/** In a data set's defaults, it stands for the name of each item's file. */
export const NAME_TAG = '%%CONFIG_NAME_AS_ASSET_FILENAME%%';

/** A kind's defaults, ready to be set. */
export function createHabitatConfig(kind: ConfigKind): Configuration {
  return defaultsOf(KINDS[kind].schema);
}

/** As in Habitat, a primitive object is a tenth of the size of its mesh. */
export function primitiveTemplate(name: string): Configuration {
  const solid = primitiveOf(name);
  return createHabitatConfig('object')
    .set('render_asset', name)
    .set('scale', [0.1, 0.1, 0.1])
    .set('semantic_id', solid ? PRIMITIVES[solid] : 0);
}

/**
 * Reads a config over the defaults of its kind, which the file's name gives. The paths in it become
 * absolute. The files that they name need not exist.
 */
export function loadHabitatConfig(
  path: string,
  { warn = emitWarning, kind = kindOf(path) ?? 'other' }: { warn?: Warn; kind?: ConfigKind } = {},
): Configuration {
  const text = readText(path, 'Habitat config', MAX_MEGABYTES, warn);
  try {
    return readConfiguration(text, KINDS[kind].schema, {
      resolvePath: (reference) => resolveReference(reference, path),
      warn: (message) => warn(`${path}: ${message}`),
    }).set(SOURCE, path, { hidden: true });
  } catch (error) {
    return blame(path, error);
  }
}

/** Writes what has been set, with paths relative to the new file. */
export function saveHabitatConfig(path: string, config: Configuration): void {
  checkWritable(path);
  writeWhole(
    path,
    writeConfiguration(config, (stored) => shortenPath(dirname(path), stored)),
  );
}

/** A stored path as a config in the folder would give it. */
export const shortenPath = (folder: string, stored: string): string =>
  stored === '' || isLiteral(stored) ? stored : portablePath(folder, stored);

/** From a folder to a file, with forward slashes. */
export const portablePath = (folder: string, path: string): string =>
  relative(folder, path).replaceAll(sep, '/') || '.';

/** What messages call a configuration. */
export const sourceOf = (config: Configuration): string =>
  config.has(SOURCE) ? printable(config.getAsString(SOURCE)) : 'The template';

/** The mesh file or primitive that an object or a stage shows. It throws unless there is one. */
export function renderAssetOf(config: Configuration): string {
  const asset = config.get('render_asset', 'string');
  if (asset === '') {
    throw new InputError(`${sourceOf(config)} names no mesh. Give it a "render_asset".`);
  }
  if (assetExists(asset)) return asset;
  throw new InputError(
    `${sourceOf(config)}: its render mesh ${quoted(asset)} does not exist. Put the mesh there, or correct "render_asset".`,
  );
}

/** The mesh file or primitive that collides in place of the render mesh, if any does. */
export function collisionAssetOf(config: Configuration, warn?: Warn): string | undefined {
  const asset = config.get('collision_asset', 'string');
  if (asset === '') return undefined;
  if (assetExists(asset)) return asset;
  warn?.(
    `${sourceOf(config)}: its collision mesh ${quoted(asset)} does not exist, so the render mesh serves.`,
  );
  return undefined;
}

const assetExists = (asset: string): boolean =>
  primitiveOf(asset) !== undefined || existsSync(asset);

const isLiteral = (reference: string): boolean =>
  primitiveOf(reference) !== undefined || (reference.includes(NAME_TAG) && !isAbsolute(reference));

/** Configs travel between systems, so either slash will do, and so will any letter case. */
export function resolveReference(reference: string, fromPath: string): string {
  if (isLiteral(reference)) return reference;
  const portable = reference.replaceAll('\\', '/');
  const exact = resolve(dirname(fromPath), portable);
  const found = findReferenced(portable, resolve(fromPath));
  const fold = (path: string): string => path.normalize().toLowerCase();
  return found !== undefined && fold(found) === fold(exact) ? found : exact;
}
