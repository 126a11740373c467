import { MONTY_FIGURES } from '../../../configs/monty-figures.js';
import { meanAndRange } from '../figures.js';
import type { BenchPart, BenchTable } from '../part.js';
import { benchConfig, overSeeds } from '../trial.js';

const PRESETS = [
  'unsupervised_inference_distinctobj_dist_agent',
  'unsupervised_inference_distinctobj_surf_agent',
];

export const swapping: BenchPart = {
  title: 'Objects swapped without a reset',
  method:
    'Each object is replaced by the next after 100 steps, and the modules are not told. The last column is the median step from which the new object stays in the lead.',
  async measure(context): Promise<BenchTable> {
    const results = await overSeeds(
      PRESETS.map((name) => benchConfig(name, context)),
      context,
    );
    return {
      header: ['Preset', 'Monty %', 'Correct %', 'Steps to lead'],
      rows: PRESETS.map((name, at) => [
        `\`${name}\``,
        String(MONTY_FIGURES.get(name)?.correct_percent),
        meanAndRange(
          results[at].map(({ summary }) => summary.correct_percent),
          1,
        ),
        meanAndRange(
          results[at].map(({ summary }) => summary.steps_to_lead_median),
          1,
        ),
      ]),
    };
  },
};
