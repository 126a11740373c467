import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { toCsv } from '../../../loggers/csv.js';
import { scratchFolder } from '../../support/files.js';

export const AWKWARD_NAMES = [
  '<script>',
  '</script><img src=x onerror=alert(1)><!--',
  '=1+1',
  'a,"b"',
  '../x',
  '__proto__',
  'théière',
];

/** One module's row, which agrees with the system unless `own` says otherwise. */
export function row(episode, shown, answer, own = {}) {
  const performance = answer === null ? 'no_match' : answer === shown ? 'correct' : 'confused';
  return {
    lm_id: 'LM_0',
    episode,
    primary_target_object: shown,
    primary_performance: performance,
    most_likely_object: answer,
    monty_matching_steps: 10 + episode,
    time: 0.25,
    system_performance: performance,
    system_object: answer,
    system_rotation_error: performance === 'correct' ? episode / 2 : null,
    ...own,
  };
}

/** A finished run's folder, with these rows and nothing run. */
export function runFolder(rows, { config = {}, summary = {}, name = 'run' } = {}) {
  const folder = join(scratchFolder(), name);
  const settings = { name: 'trial', task: 'evaluate', seed: 1, ...config };
  const statistics = settings.task === 'evaluate' ? 'eval_stats.csv' : 'train_stats.csv';
  mkdirSync(folder);
  writeFileSync(join(folder, 'config.yaml'), stringify(settings));
  writeFileSync(join(folder, 'summary.json'), JSON.stringify({ episodes: 1, ...summary }));
  writeFileSync(join(folder, statistics), toCsv(rows));
  return folder;
}
