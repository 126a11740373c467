import { meanAndRange } from '../figures.js';
import type { BenchPart, BenchTable } from '../part.js';
import { benchConfig, overSeeds } from '../trial.js';

const PRESETS = [
  'base_infer_objects_with_stickers_comp_models',
  'base_infer_objects_with_stickers_monolithic_models',
];

export const logos: BenchPart = {
  title: 'Shapes with logos',
  method:
    'Our 19 generated shapes, with logos at most 4 cm across, at five random rotations each, in place of the presets’ 14 fixed ones. The whole must be named: the shape with its logo. On its own set, Monty publishes 34.6% with two levels and 41.7% with one.',
  async measure(context): Promise<BenchTable> {
    const results = await overSeeds(
      PRESETS.map((name) =>
        benchConfig(name, context, { episodes: { epochs: 5, rotations: 'random' } }),
      ),
      context,
    );
    return {
      header: ['Preset', 'Correct %', 'Steps'],
      rows: PRESETS.map((name, at) => [
        `\`${name}\``,
        meanAndRange(
          results[at].map(({ summary }) => summary.correct_percent),
          1,
        ),
        meanAndRange(
          results[at].map(({ summary }) => summary.matching_steps_mean),
          1,
        ),
      ]),
    };
  },
};
