import { dirname } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import type { Configuration } from '../../../frameworks/simulator/configuration/configuration.js';
import { itemsOf } from '../../../frameworks/simulator/configuration/schema.js';
import { writeConfiguration } from '../../../frameworks/simulator/configuration/write-json.js';
import { uprightRotation } from '../../../frameworks/simulator/scenes/asset-frame.js';
import { PRIMITIVES } from '../../../frameworks/simulator/scenes/primitive-names.js';
import { kindOf, type ConfigKind } from '../../../frameworks/simulator/scenes/schemas.js';
import type { TemplateManager } from '../../../frameworks/simulator/scenes/template-manager.js';
import { terminalProgress } from '../../../loggers/progress.js';
import { plural, table } from '../../../loggers/tables.js';
import type { Flags } from './flags.js';
import { print } from './print.js';
import {
  collisionAssetOf,
  loadHabitatConfig,
  renderAssetOf,
  shortenPath,
  type Warn,
} from '../../io/scenes/config-files.js';
import { stageEntryOf, templateHandle, warnOfArticulated } from '../../io/scenes/load-scene.js';
import { datasetAround, datasetOf } from '../../io/scenes/scene-dataset.js';

const TITLES: Record<ConfigKind, string> = {
  object: 'a Habitat object config',
  stage: 'a Habitat stage config',
  lighting: 'a Habitat lighting config',
  physics: 'a Habitat physics config',
  scene_instance: 'a Habitat scene instance',
  scene_dataset: 'a Habitat scene dataset',
  other: 'JSON values, of no kind that a scene uses',
};

/** A scene without its meshes can lack hundreds of things. `--json` lists them all. */
const MAX_WARNINGS_SHOWN = 10;

/**
 * Describes a Habitat config. An object or a stage without its render mesh is refused. What a
 * scene or a data set lacks is a warning, since the rest of it is still worth describing.
 */
export function inspectHabitatConfig(file: string, flags: Flags): void {
  const warnings = new Set<string>();
  const warn: Warn = (message) => void warnings.add(message);
  const kind = kindOf(file) ?? 'other';
  const config = loadHabitatConfig(file, { warn });
  if (kind === 'object' || kind === 'stage') checkAssets(config, file, warn);
  const counts = countContents(kind, config, file, warn);
  const progress = terminalProgress(process.stderr, true);
  const all = [...warnings];
  for (const message of all.slice(0, MAX_WARNINGS_SHOWN)) progress.warn(message);
  if (all.length > MAX_WARNINGS_SHOWN) {
    progress.warn(`There are ${all.length - MAX_WARNINGS_SHOWN} more, which --json lists.`);
  }
  const shorten = (path: string): string => shortenPath(dirname(file), path);
  const values: unknown = JSON.parse(writeConfiguration(config, shorten));
  const rows = [...rowsOf(config, shorten, kind === 'object' || kind === 'stage')];
  const totals = Object.entries(counts).map(([key, count]) => [key, String(count)]);
  print(
    flags,
    { kind, ...counts, values, warnings: all },
    `${printable(file)}: ${TITLES[kind]}`,
    totals.length > 0 ? table(totals, [1]) : '',
    rows.length > 0 ? table([['Key', 'Type', 'Value'], ...rows]) : '',
  );
}

function checkAssets(config: Configuration, name: string, warn: Warn): void {
  renderAssetOf(config);
  collisionAssetOf(config, warn);
  uprightRotation(config, (message) => warn(`${name}: ${message}`));
}

function countContents(
  kind: ConfigKind,
  config: Configuration,
  file: string,
  warn: Warn,
): Record<string, number> {
  const check = (templates: TemplateManager, find: () => string): void => {
    try {
      const handle = find();
      const template = templates.get(handle);
      if (template.has('render_asset')) checkAssets(template, handle, warn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(error.message);
    }
  };
  if (kind === 'lighting') return { lights: itemsOf(config, 'lights').length };
  if (kind === 'scene_dataset') {
    const { navmeshes, ...sections } = datasetOf(config, file, warn);
    const counts = Object.entries(sections).map(([name, templates]): [string, number] => {
      const handles = templates.handles().filter((handle) => !Object.hasOwn(PRIMITIVES, handle));
      for (const handle of handles) check(templates, () => handle);
      return [name, handles.length];
    });
    return { ...Object.fromEntries(counts), navmeshes: navmeshes.size };
  }
  if (kind !== 'scene_instance') return {};
  warnOfArticulated(config, warn);
  const { stages, objects } = datasetAround(file, warn);
  const [stage, entries] = [stageEntryOf(config), itemsOf(config, 'object_instances')];
  if (stage) check(stages, () => templateHandle(stage, stages, config));
  for (const entry of entries) check(objects, () => templateHandle(entry, objects, config));
  return {
    objects: entries.length,
    articulated_objects: itemsOf(config, 'articulated_object_instances').length,
  };
}

/** The values that are set. Of the subconfigurations, `user_defined` is always opened. */
function* rowsOf(
  config: Configuration,
  shorten: (path: string) => string,
  opened: boolean,
  prefix: string = '',
): Generator<string[]> {
  for (const [key, type] of config.keysAndTypes()) {
    const { isDefault, isPath } = config.flags(key);
    const text = config.getAsString(key);
    if (!isDefault) yield [prefix + key, type, isPath ? shorten(text) : text];
  }
  for (const key of config.subconfigKeys()) {
    const child = config.editSubconfig(key);
    if (opened || key === 'user_defined' || key === 'stage_instance') {
      yield* rowsOf(child, shorten, true, `${prefix}${key}.`);
    } else yield [key, 'group', plural(child.keys().length + child.subconfigKeys().length, 'item')];
  }
}
