import { evaluate, loadConfig } from '../../../experiments/index.js';
import { mergeLayers } from '../../../configs/layers.js';

/** Runs a preset inline, with layers of changes. */
export async function run(preset, ...changes) {
  const config = await loadConfig(mergeLayers({ extends: preset, seed: 5 }, ...changes));
  return evaluate(config, { workers: 1 });
}

/** Puts generated objects in place of a preset's own. */
export const generated = (names, epochs) => ({
  objects: { dataset: 'generated', names, up: 'y' },
  agent: { scale: 'auto' },
  episodes: { epochs },
});

export const THREE = ['mug', 'box', 'bottle'];
