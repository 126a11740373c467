import { join } from 'node:path';
import type { Config } from '../../../configs/schema.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import type { EvalSummary } from '../../../loggers/results.js';
import { sdrLog } from '../../../loggers/sdr-log.js';
import { evaluate } from '../../run/evaluate.js';
import { loadConfig } from '../../io/files/config-files.js';
import { pretrainedModel } from '../../run/pretrain.js';
import { meanAndRange } from '../figures.js';
import type { BenchContext, BenchPart } from '../part.js';

/** How many of each preset's episodes are run. Every ten show each object once. */
const EPISODES = {
  displacement_10distinctobj_dist_agent: 50,
  ppf_10distinctobj_dist_agent: 30,
  feature_10distinctobj_surf_agent: 10,
  salience_10distinctobj_dist_agent: 30,
};

const FIGURES = {
  'Correct, %': 'correct_percent',
  'Matching steps': 'matching_steps_mean',
  'Rotation error, degrees': 'rotation_error_mean',
} as const;

const SDR_PRESET = 'sdr_training_10simobj';
const KINDS = {
  cups: ['c_cups', 'd_cups', 'e_cups'],
  boxes: ['cracker_box', 'sugar_box', 'pudding_box'],
  cutlery: ['knife', 'fork', 'spoon'],
};

export const otherModules: BenchPart = {
  title: 'Other modules',
  method: [
    "Each preset's first episodes, with the mean and range over the seeds.",
    'The displacement and point-pair presets replay the path that was learned, without noise, so',
    'they show that those modules work, and not that they generalise. SDRs are trained once, and',
    'their figures are the mean and range, over pairs of objects, of the bits shared out of 41.',
  ].join(' '),
  async measure(context) {
    const rows: string[][] = [];
    for (const [name, episodes] of Object.entries(EPISODES))
      rows.push(...(await recognitionRows(name, episodes, context)));
    rows.push(...(await overlapRows(context)));
    return { header: ['Preset', 'Figure', 'Mean (range)'], rows };
  },
};

async function recognitionRows(
  name: string,
  episodes: number,
  context: BenchContext,
): Promise<string[][]> {
  const { seeds, progress } = context;
  const config = await configOf(name, context);
  const model = await pretrainedModel(config, { progress });
  const summaries: EvalSummary[] = [];
  for (const seed of seeds) {
    const options = { model, progress, workers: 1, episodes: range(episodes) };
    summaries.push((await evaluate({ ...config, seed }, options)).summary);
  }
  return Object.entries(FIGURES).map(([figure, key]) => [
    `\`${name}\`, ${episodes} episodes`,
    figure,
    withRange(summaries.flatMap((summary) => summary[key] ?? [])),
  ]);
}

async function overlapRows(context: BenchContext): Promise<string[][]> {
  const config = await configOf(SDR_PRESET, context);
  const { modules } = await pretrainedModel(config, { progress: context.progress });
  const { objects = [], overlaps = [] } = sdrLog(modules[0].state) ?? {};
  const shared = (a: string, b: string): number => overlaps[objects.indexOf(a)][objects.indexOf(b)];
  const kinds = Object.entries(KINDS);
  return kinds.flatMap(([kind, members], at) =>
    kinds
      .slice(at)
      .map(([otherKind, others]) => [
        `\`${SDR_PRESET}\``,
        `Bits that ${kind} share with ${otherKind}`,
        withRange(members.flatMap((a) => others.filter((b) => b !== a).map((b) => shared(a, b)))),
      ]),
  );
}

function configOf(preset: string, { data }: BenchContext): Promise<Config> {
  return loadConfig({ extends: preset, objects: { paths: [join(data, 'ycb')] } });
}

const withRange = (values: readonly number[]): string => meanAndRange(values, 1) || 'none';
