import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../../frameworks/geometry/random.js';
import { mean } from '../../../frameworks/geometry/scalar.js';
import { loadModel, saveModel } from '../../io/files/model-files.js';
import { least, meanAndRange, millisecondsEach } from '../figures.js';
import type { BenchPart, BenchTable } from '../part.js';
import { stretchedCopies } from '../stretched-copies.js';
import { benchConfig, overSeeds, runTrial, withModel, type TrialResult } from '../trial.js';

export const scale: BenchPart = {
  title: 'Scale',
  method:
    '`randrot_noise_77obj_surf_agent`. For 770 objects, each learned model gets nine copies, stretched by 0.7 to 1.4 along each axis (normals and curvatures follow exactly) and shifted in hue; the originals are shown. The first two rows are over the seeds, with every core busy. The last is one run, alone.',
  async measure(context): Promise<BenchTable> {
    const config = await withModel(benchConfig('randrot_noise_77obj_surf_agent', context), context);
    const [few, many] = [config.model ?? '', join(context.scratch, 'copies.monty')];
    const [small] = await overSeeds([config], context);
    const two = await runTrial({ config: { ...config, seed: context.seeds[0] }, workers: 2 });
    const [module] = loadModel(few).modules;
    const random = new Random(0, 'copies');
    const objects = module.objects.flatMap((each) => [each, ...stretchedCopies(each, 9, random)]);
    saveModel(many, { modules: [{ ...module, objects }] });
    const [large] = await overSeeds([{ ...config, model: many }], context);
    return {
      header: [
        'Case',
        'Correct %',
        'Steps',
        'CPU ms an episode',
        'File MB',
        'Load s',
        'Index s',
        'Peak MB',
      ],
      rows: [
        row('77 objects', few, small),
        row('770 objects', many, large),
        row('77 objects, two workers', few, [two]),
      ],
    };
  },
};

function row(label: string, file: string, results: readonly TrialResult[]): string[] {
  return [
    label,
    meanAndRange(
      results.map(({ summary }) => summary.correct_percent),
      1,
    ),
    meanAndRange(
      results.map(({ summary }) => summary.matching_steps_mean),
      1,
    ),
    meanAndRange(results.map(millisecondsEach), 0),
    (statSync(file).size / 1e6).toFixed(1),
    least(results, (each) => each.loadSeconds).toFixed(2),
    least(results, (each) => each.indexSeconds).toFixed(2),
    mean(results.map((each) => each.peakMegabytes)).toFixed(0),
  ];
}
