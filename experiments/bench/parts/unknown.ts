import { DISTINCT_OBJECTS } from '../../../configs/ycb-objects.js';
import type { Answer } from '../../../loggers/results.js';
import { isCorrect } from '../../scenarios/scoring/score-episode.js';
import { meanAndRange, percentOf } from '../figures.js';
import type { BenchPart, BenchTable } from '../part.js';
import { benchConfig, overSeeds } from '../trial.js';

const PRESETS = ['randrot_noise_77obj_surf_agent', 'randrot_noise_77obj_dist_agent'];
const SURE = 0.9;

const isKnown = (answer: Answer): boolean =>
  DISTINCT_OBJECTS.includes(answer.primary_target_object);
const isRight = (answer: Answer): boolean => isCorrect(answer.primary_performance);
const isSure = (answer: Answer): boolean => answer.confidence >= SURE;

/** Each column is the share of one kind of answer that passes a test. */
const COLUMNS: readonly [string, (answer: Answer) => boolean, (answer: Answer) => boolean][] = [
  [
    'Strangers called unknown %',
    (each): boolean => !isKnown(each),
    (each): boolean => each.primary_performance === 'no_match',
  ],
  ['Known correct %', isKnown, isRight],
  ['Sure answers that are right %', isSure, isRight],
  ['Right answers that are sure %', isRight, isSure],
];

export const unknown: BenchPart = {
  title: 'Unknown objects and confidence',
  method: `The ten distinct objects are in memory, and all 77 are shown with noise. An answer is sure if its confidence is at least ${SURE}; a stranger that is given a name counts as wrong.`,
  async measure(context): Promise<BenchTable> {
    const changes = { pretraining: { names: DISTINCT_OBJECTS }, episodes: { epochs: 1 } };
    const results = await overSeeds(
      PRESETS.map((name) => benchConfig(name, context, changes)),
      context,
    );
    return {
      header: ['Preset, one epoch', ...COLUMNS.map(([title]) => title)],
      rows: PRESETS.map((name, at) => [
        `\`${name}\``,
        ...COLUMNS.map(([, kind, test]) =>
          meanAndRange(
            results[at].map(({ answers }) => percentOf(answers.filter(kind), test)),
            1,
          ),
        ),
      ]),
    };
  },
};
