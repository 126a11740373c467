import { existsSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import { blame, InputError } from '../../../frameworks/input/input-error.js';
import {
  quoted,
  type Configuration,
} from '../../../frameworks/simulator/configuration/configuration.js';
import { itemsOf } from '../../../frameworks/simulator/configuration/schema.js';
import type { MeshFrame } from '../../../frameworks/simulator/mesh.js';
import type { Light } from '../../../frameworks/simulator/render/lights.js';
import type { Prefab } from '../../../frameworks/simulator/scenes/prefab.js';
import {
  lightsOf,
  placementOf,
  type Instance,
  type Scene,
} from '../../../frameworks/simulator/scenes/scene.js';
import { kindOf, withoutEnding } from '../../../frameworks/simulator/scenes/schemas.js';
import type { TemplateManager } from '../../../frameworks/simulator/scenes/template-manager.js';
import { emitWarning, loadHabitatConfig, sourceOf, type Warn } from './config-files.js';
import { loadPrefab, templateAt } from './load-prefab.js';
import { datasetAround, loadSceneDataset, type SceneDataset } from './scene-dataset.js';

/** `up` and `units` are the stage's, and replace what its config says. */
export interface SceneOptions extends Partial<MeshFrame> {
  /** Where a scene's name and its templates are looked up. Default: the data set around the file. */
  readonly dataset?: SceneDataset;
  readonly warn?: Warn;
}

/**
 * Loads a mesh file, a stage config, a scene instance, a data set of one scene, or a scene of
 * `dataset` by name. Give the result to `new Simulator({ scene })`, or to `staticTriangles`.
 */
export async function loadScene(source: string, options: SceneOptions = {}): Promise<Scene> {
  const { warn = emitWarning, dataset } = options;
  if (dataset && !existsSync(source))
    return loadInstance(dataset.scenes.get(source), dataset, options);
  const kind = kindOf(source);
  if (kind === 'scene_dataset') {
    const own = loadSceneDataset(source, { warn });
    return loadInstance(own.scenes.get(onlyScene(own, source)), own, options);
  }
  if (kind === 'scene_instance') {
    const config = loadHabitatConfig(source, { warn });
    const around = dataset ?? datasetAround(source, warn);
    return loadInstance(withDatasetDefaults(config, source, around), around, options);
  }
  const prefab = await loadPrefab(templateAt(source, 'stage', warn), options);
  return { stage: { prefab, placement: {} }, objects: [], navmesh: navmeshAt(prefab) };
}

function onlyScene({ scenes }: SceneDataset, path: string): string {
  const handles = scenes.handles();
  if (handles.length === 1) return handles[0];
  const example = handles.length > 0 ? `, such as ${quoted(handles[0])}` : '';
  throw new InputError(
    `${path} has ${handles.length} scenes. Give the path of one scene instance or stage${example}.`,
  );
}

/** The data set's own copy of a scene has the data set's defaults under it. */
function withDatasetDefaults(
  config: Configuration,
  path: string,
  { scenes }: SceneDataset,
): Configuration {
  const ending = (handle: string): boolean =>
    resolve(path).replaceAll(sep, '/').endsWith(`/${handle}`);
  const handle = scenes.handles().find(ending);
  return handle === undefined ? config : scenes.get(handle).merge(config);
}

async function loadInstance(
  config: Configuration,
  dataset: SceneDataset,
  { warn = emitWarning, up, units }: SceneOptions,
): Promise<Scene> {
  const prefabs = new Map<string, Prefab>();
  const place = async (entry: Configuration, templates: TemplateManager): Promise<Instance> => {
    const handle = templateHandle(entry, templates, config);
    const isStage = templates === dataset.stages;
    const options = { name: withoutEnding(basename(handle)), warn, ...(isStage && { up, units }) };
    const key = `${isStage ? 'stage' : 'object'} ${handle}`;
    const prefab = prefabs.get(key) ?? (await loadPrefab(templates.get(handle), options));
    prefabs.set(key, prefab);
    return { prefab, placement: placementOf(prefab, entry, config) };
  };
  warnOfArticulated(config, warn);
  const stageEntry = stageEntryOf(config);
  const stage = stageEntry && (await place(stageEntry, dataset.stages));
  const objects: Instance[] = [];
  for (const entry of itemsOf(config, 'object_instances'))
    objects.push(await place(entry, dataset.objects));
  const listed = dataset.navmeshes.get(config.getAsString('navmesh_instance'));
  return {
    stage,
    objects,
    lights: sceneLights(config, dataset, warn),
    navmesh: listed && existsSync(listed) ? listed : stage && navmeshAt(stage.prefab),
    userDefined: config.getSubconfig('user_defined'),
  };
}

/** Habitat calls the stage of an empty world NONE. */
export function stageEntryOf(scene: Configuration): Configuration | undefined {
  const entry = scene.getSubconfig('stage_instance');
  return (entry.get('template_name') ?? 'NONE') === 'NONE' ? undefined : entry;
}

export function templateHandle(
  entry: Configuration,
  templates: TemplateManager,
  scene: Configuration,
): string {
  try {
    const name = entry.getAsString('template_name');
    if (name === '')
      throw new InputError('An instance names no template. Give it a "template_name".');
    return templates.handleOf(name);
  } catch (error) {
    return blame(sourceOf(scene), error);
  }
}

export function warnOfArticulated(scene: Configuration, warn: Warn): void {
  const names = itemsOf(scene, 'articulated_object_instances').map((entry) =>
    quoted(entry.getAsString('template_name')),
  );
  if (names.length === 0) return;
  warn(
    `${sourceOf(scene)}: articulated objects are not simulated, so these are skipped: ${names.join(', ')}.`,
  );
}

function sceneLights(scene: Configuration, dataset: SceneDataset, warn: Warn): Light[] | undefined {
  const name = scene.getAsString('default_lighting');
  // These are Habitat's names for its own lighting, and for none.
  if (name === '' || name === 'default' || name === 'no_lights') return undefined;
  try {
    return lightsOf(dataset.lighting.get(name));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`${sourceOf(scene)}: the default light serves. ${error.message}`);
    return undefined;
  }
}

/** The one that a stage names, or else the one beside its mesh. */
function navmeshAt({ config }: Prefab): string | undefined {
  const beside = `${withoutEnding(config.getAsString('render_asset'))}.navmesh`;
  return [config.getAsString('nav_asset'), beside].find((path) => path !== '' && existsSync(path));
}
