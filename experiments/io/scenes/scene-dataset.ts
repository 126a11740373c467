import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import {
  quoted,
  type Configuration,
} from '../../../frameworks/simulator/configuration/configuration.js';
import { itemsOf } from '../../../frameworks/simulator/configuration/schema.js';
import { PRIMITIVES } from '../../../frameworks/simulator/scenes/primitive-names.js';
import { kindOf, KINDS } from '../../../frameworks/simulator/scenes/schemas.js';
import { TemplateManager } from '../../../frameworks/simulator/scenes/template-manager.js';
import {
  createHabitatConfig,
  emitWarning,
  loadHabitatConfig,
  NAME_TAG,
  portablePath,
  primitiveTemplate,
  resolveReference,
  SOURCE,
  type Warn,
} from './config-files.js';
import { filesAt } from './find-paths.js';

/** Templates by handle, which is a file's path from the data set's folder, or a name that it gives. */
export interface SceneDataset {
  readonly stages: TemplateManager;
  /** The built-in primitives are among them. */
  readonly objects: TemplateManager;
  readonly lighting: TemplateManager;
  readonly scenes: TemplateManager;
  /** Paths by handle. */
  readonly navmeshes: ReadonlyMap<string, string>;
}

const SECTIONS = {
  stages: { key: 'stages', kind: 'stage', noun: 'stage' },
  objects: { key: 'objects', kind: 'object', noun: 'object template' },
  lighting: { key: 'light_setups', kind: 'lighting', noun: 'lighting setup' },
  scenes: { key: 'scene_instances', kind: 'scene_instance', noun: 'scene' },
} as const;

type Section = (typeof SECTIONS)[keyof typeof SECTIONS];

/** How many folders above a scene instance its data set's config may be. */
const MAX_LEVELS_UP = 3;

/** Lists a data set's templates. Each one's file is read when it is first wanted. */
export function loadSceneDataset(
  path: string,
  { warn = emitWarning }: { warn?: Warn } = {},
): SceneDataset {
  return datasetOf(loadHabitatConfig(path, { warn, kind: 'scene_dataset' }), path, warn);
}

/**
 * The data set whose config is in a scene instance's folder or just above it. Without one, it is
 * the configs that are beside the instance, or in the folders beside or below its own.
 */
export function datasetAround(scenePath: string, warn: Warn): SceneDataset {
  const home = dirname(resolve(scenePath));
  for (let up = 0, folder = home; up <= MAX_LEVELS_UP; up++, folder = dirname(folder)) {
    const found = filesAt(folder, KINDS.scene_dataset.ending);
    if (found.length === 1) return loadSceneDataset(found[0], { warn });
    if (found.length === 0) continue;
    const owner = found
      .map((path) => ({
        path,
        handles: loadSceneDataset(path, { warn: () => undefined }).scenes.handles(),
      }))
      .find(({ handles }) => handles.includes(portablePath(folder, scenePath)));
    if (owner) return loadSceneDataset(owner.path, { warn });
  }
  const dataset = datasetOf(createHabitatConfig('scene_dataset'), scenePath, warn);
  for (const name of ['stages', 'objects', 'lighting'] as const) {
    const { kind } = SECTIONS[name];
    const within = (pattern: string): string[] => filesAt(pattern, KINDS[kind].ending);
    const near = [home, join(home, '*')].flatMap(within);
    for (const file of near.length > 0 ? near : within(join(dirname(home), '*'))) {
      dataset[name].register(portablePath(dirname(home), file), () =>
        loadHabitatConfig(file, { warn }),
      );
    }
  }
  return dataset;
}

/** @param path of the file that the config came from */
export function datasetOf(config: Configuration, path: string, warn: Warn): SceneDataset {
  const [stages, objects, lighting, scenes] = Object.values(SECTIONS).map((section) =>
    readSection(config.getSubconfig(section.key), section, path, warn),
  );
  for (const name of Object.keys(PRIMITIVES)) {
    if (!objects.handles().includes(name)) objects.register(name, primitiveTemplate(name));
  }
  const listed = config.getSubconfig('navmesh_instances');
  const navmeshes = new Map(listed.keys().map((handle) => [handle, listed.getAsString(handle)]));
  return { stages, objects, lighting, scenes, navmeshes };
}

function readSection(
  config: Configuration,
  { key, kind, noun }: Section,
  path: string,
  warn: Warn,
): TemplateManager {
  const templates = new TemplateManager(noun);
  const base = createHabitatConfig(kind).merge(config.getSubconfig('default_attributes'));
  const fromFile = (file: string): Configuration => {
    const own = kindOf(file)
      ? loadHabitatConfig(file, { warn, kind })
      : createHabitatConfig(kind).set('render_asset', file).set(SOURCE, file, { hidden: true });
    return withNameFilledIn(base.clone().merge(own), file);
  };
  const paths = config.getSubconfig('paths');
  for (const extension of paths.subconfigKeys()) {
    const patterns = paths.getSubconfig(extension);
    for (const pattern of patterns.keys().map((item) => patterns.getAsString(item))) {
      const files = filesAt(pattern, /json$/i.test(extension) ? KINDS[kind].ending : extension);
      const shown = quoted(portablePath(dirname(path), pattern));
      if (files.length === 0) warn(`${path}: no ${key} are at ${shown}.`);
      for (const file of files)
        templates.register(portablePath(dirname(path), file), () => fromFile(file));
    }
  }
  for (const entry of itemsOf(config, 'configs')) {
    const original = entry.get('original_file', 'string');
    const handle =
      entry.get('template_handle', 'string') || (original && portablePath(dirname(path), original));
    if (handle === '') {
      throw new InputError(
        `${path}: an entry of ${key}.configs has no name. Give it a "template_handle".`,
      );
    }
    templates.register(handle, () =>
      (original ? fromFile(original) : base.clone())
        .merge(entry.getSubconfig('attributes'))
        .set(SOURCE, `${path} (${handle})`, { hidden: true }),
    );
  }
  return templates;
}

function withNameFilledIn(config: Configuration, file: string): Configuration {
  const name = basename(file).replace(/(\.[a-z]\w*){1,2}$/i, '');
  for (const key of config.keys('string')) {
    const text = config.getAsString(key);
    if (!text.includes(NAME_TAG) || isAbsolute(text)) continue;
    const filled = text.split(NAME_TAG).join(name);
    config.set(key, config.flags(key).isPath ? resolveReference(filled, file) : filled);
  }
  return config;
}
