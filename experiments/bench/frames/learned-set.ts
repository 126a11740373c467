import { join } from 'node:path';
import { mergeLayers } from '../../../configs/layers.js';
import { preset } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import type { Config } from '../../../configs/schema.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import type { Progress } from '../../../loggers/progress.js';
import { loadObject } from '../../io/meshes/load-object.js';
import { objectSet } from '../../io/meshes/object-set.js';
import { pretrainedModel } from '../../run/pretrain.js';

/** Meshes, and the model that was learned from them. */
export interface LearnedSet {
  readonly model: Model;
  readonly assets: ReadonlyMap<string, ObjectAsset>;
}

export async function learnSet(config: Config, progress: Progress): Promise<LearnedSet> {
  const model = await pretrainedModel(config, { progress });
  const assets = new Map<string, ObjectAsset>();
  for (const source of objectSet(config.objects, config.objects.names))
    assets.set(source.name, await loadObject(source));
  return { model, assets };
}

export function learnYcb(data: string, progress: Progress): Promise<LearnedSet> {
  const objects = { paths: [join(data, 'ycb')] };
  return learnSet(
    resolveConfig(mergeLayers(preset('base_77obj_surf_agent'), { objects }), 'bench'),
    progress,
  );
}
