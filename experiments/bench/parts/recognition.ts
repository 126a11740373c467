import { MONTY_CAVEAT, MONTY_FIGURES } from '../../../configs/monty-figures.js';
import { mean } from '../../../frameworks/geometry/scalar.js';
import { meanAndRange, millisecondsEach } from '../figures.js';
import type { BenchPart, BenchTable } from '../part.js';
import { benchConfig, overSeeds, type TrialResult } from '../trial.js';

const PRESETS = [
  'base_config_10distinctobj_dist_agent',
  'base_config_10distinctobj_surf_agent',
  'randrot_noise_10distinctobj_dist_agent',
  'randrot_noise_10distinctobj_surf_agent',
  'randrot_noise_10distinctobj_5lms_dist_agent',
  'randrot_noise_10simobj_dist_agent',
  'randrot_noise_10simobj_surf_agent',
  'randomrot_rawnoise_10distinctobj_surf_agent',
  'base_10multi_distinctobj_dist_agent',
  'base_77obj_dist_agent',
  'base_77obj_surf_agent',
  'randrot_noise_77obj_dist_agent',
  'randrot_noise_77obj_surf_agent',
  'randrot_noise_77obj_5lms_dist_agent',
];

/** The objects that have no equivalent poses. */
// prettier-ignore
const ASYMMETRIC = new Set([
  'a_colored_wood_blocks', 'a_marbles', 'a_toy_airplane', 'b_toy_airplane', 'banana', 'chain',
  'g_lego_duplo', 'hammer', 'mug', 'padlock', 'pitcher_base', 'power_drill', 'spatula', 'spoon',
]);

export const recognition: BenchPart = {
  title: 'Recognition',
  method: `Monty's column is its published correct % / steps / rotation error of August 2026 (version 0.4, with true masks, for the row with distractors). ${MONTY_CAVEAT} "Raw" is the mean plain angle on the objects that have no equivalent poses: ${[...ASYMMETRIC].join(', ')}. CPU time and peak memory are of one thread, with every core busy.`,
  async measure(context): Promise<BenchTable> {
    const results = await overSeeds(
      PRESETS.map((name) => benchConfig(name, context)),
      context,
    );
    return {
      header: [
        'Preset',
        'Monty',
        'Correct %',
        'Steps',
        'Rotation °',
        'Median °',
        'Raw °',
        'Frames',
        'CPU ms',
        'Peak MB',
      ],
      rows: PRESETS.map((name, at) => [`\`${name}\``, published(name), ...measured(results[at])]),
    };
  },
};

export function published(name: string): string {
  const figures = MONTY_FIGURES.get(name);
  const { correct_percent, matching_steps_mean, rotation_error_mean } = figures ?? {};
  return [correct_percent, matching_steps_mean, rotation_error_mean]
    .flatMap((value) => (value === undefined ? [] : Number(value.toFixed(1))))
    .join(' / ');
}

function measured(results: readonly TrialResult[]): string[] {
  const summaries = results.map(({ summary }) => summary);
  const raw = results.map(({ answers }) =>
    mean(
      answers
        .filter((answer) => ASYMMETRIC.has(answer.primary_target_object))
        .flatMap((answer) => answer.rotation_error_raw ?? []),
    ),
  );
  return [
    meanAndRange(
      summaries.map((each) => each.correct_percent),
      1,
    ),
    meanAndRange(
      summaries.map((each) => each.matching_steps_mean),
      1,
    ),
    meanAndRange(
      summaries.map((each) => each.rotation_error_mean),
      1,
    ),
    meanAndRange(
      summaries.map((each) => each.rotation_error_median),
      1,
    ),
    meanAndRange(raw, 1),
    mean(summaries.map((each) => each.frames_mean)).toFixed(0),
    mean(results.map(millisecondsEach)).toFixed(0),
    mean(results.map((each) => each.peakMegabytes)).toFixed(0),
  ];
}
