import { MONTY_FIGURES } from '../../../configs/monty-figures.js';
import { meanAndRange } from '../figures.js';
import type { BenchPart, BenchTable } from '../part.js';
import { benchConfig, overSeeds } from '../trial.js';

const PRESETS = [
  'surf_agent_unsupervised_10distinctobj',
  'surf_agent_unsupervised_10distinctobj_noise',
  'surf_agent_unsupervised_10simobj',
];

/** With their decimal places. */
const KEYS = [
  ['first_epoch_correct_percent', 1],
  ['later_correct_percent', 1],
  ['objects_per_graph', 2],
  ['graphs_per_object', 2],
] as const;

export const unsupervised: BenchPart = {
  title: 'Learning without labels',
  method:
    "Memory starts empty. In the first epoch the right answer is that the object is new; in the nine after, it is a model that was learned from that object. Monty's column has its four published figures in the same order.",
  async measure(context): Promise<BenchTable> {
    const results = await overSeeds(
      PRESETS.map((name) => benchConfig(name, context)),
      context,
    );
    return {
      header: [
        'Preset',
        'Monty',
        'First epoch %',
        'Later %',
        'Objects per graph',
        'Graphs per object',
      ],
      rows: PRESETS.map((name, at) => [
        `\`${name}\``,
        KEYS.map(([key]) => MONTY_FIGURES.get(name)?.[key]).join(' / '),
        ...KEYS.map(([key, digits]) =>
          meanAndRange(
            results[at].map(({ summary }) => summary[key]),
            digits,
          ),
        ),
      ]),
    };
  },
};
