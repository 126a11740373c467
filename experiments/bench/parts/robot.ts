import { join } from 'node:path';
import { mean } from '../../../frameworks/geometry/scalar.js';
import { evaluate, type Evaluation } from '../../run/evaluate.js';
import { loadConfig } from '../../io/files/config-files.js';
import type { BenchPart } from '../part.js';

const PRESET = 'randrot_noise_10distinctobj_robot_arm';

const FIGURES: Readonly<Record<string, (run: Evaluation) => number>> = {
  'Correct, %': ({ summary }) => summary.correct_percent,
  'Matching steps': ({ summary }) => summary.matching_steps_mean,
  'Moves of the arm': ({ rows }) => mean(rows.map((row) => row.monty_steps - 1)),
  'Of which to goals': ({ rows }) => mean(rows.map((row) => row.goal_states_attempted)),
  'Mean rotation error, °': ({ summary }) => summary.rotation_error_mean ?? NaN,
  'CPU an episode, ms': ({ summary }) => (1000 * summary.cpu_seconds) / summary.episodes,
};

export const robot: BenchPart = {
  title: 'A robot arm',
  method:
    `\`monty run ${PRESET}\`: each of the ten distinct objects is dropped on the table three ` +
    'times, and recognised with noise by the wrist camera. The CPU time includes the physics.',
  async measure({ seeds, data, progress }) {
    const runs: Evaluation[] = [];
    for (const seed of seeds) {
      const objects = { paths: [join(data, 'ycb')] };
      runs.push(await evaluate(await loadConfig({ extends: PRESET, seed, objects }), { progress }));
    }
    const rows = Object.entries(FIGURES).map(([name, figureOf]) => {
      const values = runs.map(figureOf);
      const spread = [mean(values), Math.min(...values), Math.max(...values)];
      return [name, ...spread.map((value) => value.toFixed(1))];
    });
    return { header: ['Figure', 'Mean', 'Least', 'Most'], rows };
  },
};
