import { scenarioName, type ScenarioName } from '../../configs/scenarios/scenario-name.js';
import type { Config } from '../../configs/schema.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import type { AssetCache } from '../io/meshes/asset-cache.js';
import type { Series, SeriesOpener } from './scenario.js';

const OPENERS: Record<ScenarioName, () => Promise<{ openSeries: SeriesOpener }>> = {
  objects: () => import('./objects/series.js'),
  room: () => import('./room/series.js'),
  frames: () => import('./frames/series.js'),
  omniglot: () => import('./omniglot/series.js'),
  robot: () => import('./robot/series.js'),
};

export async function seriesFor(
  config: Config,
  model: Model,
  assetCache: AssetCache,
): Promise<Series> {
  return (await OPENERS[scenarioName(config)]()).openSeries(config, model, assetCache);
}
