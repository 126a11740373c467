import { episodeIndexes } from '../../configs/assembly/learning.js';
import { evaluate } from '../run/evaluate.js';
import { loadModel } from '../io/files/model-files.js';
import { peakMegabytes } from './peak-memory.js';
import type { Trial, TrialResult } from './trial.js';

async function measure({ config, workers, episodes }: Trial): Promise<TrialResult> {
  const started = performance.now();
  const model = config.model ? loadModel(config.model) : undefined;
  const loaded = performance.now();
  if (model) episodeIndexes(config, model);
  const indexed = performance.now();
  const { summary, answers } = await evaluate(config, { model, workers, episodes });
  return {
    summary,
    answers,
    peakMegabytes: peakMegabytes(),
    loadSeconds: (loaded - started) / 1000,
    indexSeconds: (indexed - loaded) / 1000,
  };
}

process.once('message', (trial: Trial) => {
  void measure(trial).then((result) => process.send?.(result, () => process.disconnect()));
});
