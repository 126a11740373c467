import type { Figure, Report } from './content.js';
import { evaluationPanels } from './evaluation.js';
import { pretrainingPanels } from './pretraining.js';
import type { ReportedRun } from './run.js';

type Headline = readonly [key: string, label: string, digits: number, unit: string];

const EPISODES: Headline = ['episodes', 'Episodes', 0, ''];
const STEPS: Headline = ['matching_steps_mean', 'Mean matching steps', 1, ''];
const CPU: Headline = ['cpu_seconds', 'CPU time', 1, ' s'];

const HEADLINES: Readonly<Record<ReportedRun['task'], readonly Headline[]>> = {
  evaluate: [
    ['correct_percent', 'Correct', 1, '%'],
    STEPS,
    ['rotation_error_mean', 'Mean rotation error', 1, '°'],
    ['rotation_error_median', 'Median rotation error', 1, '°'],
    ['used_mlh_percent', 'Timed out', 1, '%'],
    ['no_match_percent', 'Called unknown', 1, '%'],
    EPISODES,
    CPU,
  ],
  unsupervised: [
    ['first_epoch_correct_percent', 'Found new at first', 1, '%'],
    ['later_correct_percent', 'Recognised later', 1, '%'],
    ['objects_per_graph', 'Objects per model', 2, ''],
    ['graphs_per_object', 'Models per object', 2, ''],
    STEPS,
    EPISODES,
    CPU,
  ],
  pretrain: [['objects', 'Objects', 0, ''], ['nodes', 'Nodes', 0, ''], EPISODES, CPU],
};

export function composeReport(run: ReportedRun): Report {
  const figures = HEADLINES[run.task].flatMap(([key, label, digits, unit]): Figure[] => {
    const [value, monty] = [run.totals, run.published].map((numbers) =>
      numbers.get(key)?.toFixed(digits).concat(unit),
    );
    return value === undefined ? [] : [{ label, value, monty }];
  });
  const panels = run.task === 'pretrain' ? pretrainingPanels : evaluationPanels;
  return {
    title: run.name,
    subtitle: run.subtitle,
    figures,
    notes: run.notes,
    panels: run.episodes.length > 0 ? panels(run) : [],
  };
}
