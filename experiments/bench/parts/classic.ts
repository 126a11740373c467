import { meanAndRange, millisecondsEach } from '../figures.js';
import type { BenchPart, BenchTable } from '../part.js';
import { benchConfig, overSeeds } from '../trial.js';
import { published } from './recognition.js';

const PRESETS = [
  'randrot_noise_10distinctobj_surf_agent',
  'randrot_noise_10distinctobj_dist_agent',
];
const FIRST_EPOCH = { episodes: { epochs: 1 } };
const VARIANTS = [
  { label: 'classic', classic: true, changes: FIRST_EPOCH },
  {
    label: 'classic, no 20-step floor',
    classic: true,
    changes: {
      episodes: { ...FIRST_EPOCH.episodes, minMatchingSteps: 0 },
      learning: { classic: { minSteps: 0 } },
    },
  },
  { label: 'default', classic: false, changes: FIRST_EPOCH },
];

export const classic: BenchPart = {
  title: 'The classic matcher',
  method:
    "`--matcher classic` and the default on the same ten episodes, the first epoch's. Both are scored our way, and so few episodes give the compiler little time to warm up.",
  async measure(context): Promise<BenchTable> {
    const cases = PRESETS.flatMap((name) => VARIANTS.map((variant) => ({ name, ...variant })));
    const results = await overSeeds(
      cases.map((each) => benchConfig(each.name, context, each.changes, each.classic)),
      context,
    );
    return {
      header: [
        'Preset',
        'Monty',
        'Matcher',
        'Correct %',
        'Steps',
        'Rotation °',
        'Frames',
        'CPU ms',
      ],
      rows: cases.map(({ name, label }, at) => [
        `\`${name}\``,
        published(name),
        label,
        ...(
          ['correct_percent', 'matching_steps_mean', 'rotation_error_mean', 'frames_mean'] as const
        ).map((key) =>
          meanAndRange(
            results[at].map(({ summary }) => summary[key]),
            1,
          ),
        ),
        meanAndRange(results[at].map(millisecondsEach), 0),
      ]),
    };
  },
};
