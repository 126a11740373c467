import { join } from 'node:path';
import { mean, range } from '../../../frameworks/geometry/scalar.js';
import type { Answer } from '../../../loggers/results.js';
import { evaluate } from '../../run/evaluate.js';
import { loadConfig } from '../../io/files/config-files.js';
import { isCorrect } from '../../scenarios/scoring/score-episode.js';
import type { BenchPart } from '../part.js';

const TUNED_ON = ['Balinese', 'Greek', 'Latin'];
const ALPHABETS = ['Balinese', 'Early_Aramaic', 'Greek', 'Korean', 'Latin'];

function row(label: string, answers: readonly Answer[]): string[] {
  const correct = mean(answers.map((answer) => Number(isCorrect(answer.primary_performance))));
  const steps = mean(answers.map((answer) => answer.monty_matching_steps));
  return [label, String(answers.length), (100 * correct).toFixed(1), steps.toFixed(0)];
}

export const omniglot: BenchPart = {
  title: 'Handwriting',
  method:
    '`monty run omniglot_one_shot`: within each alphabet, drawing 1 of its first 20 characters is ' +
    'learned and drawings 2 to 6 are shown. Chance is 5%, and the target 60%. Nothing is random, so ' +
    `it runs once. The matcher was tuned on drawings 7 to 20 of ${TUNED_ON.join(', ')}.`,
  async measure({ data, progress }) {
    const run = async (settings: {
      alphabets: string[];
      characters?: number[];
    }): Promise<readonly Answer[]> => {
      const objects = { paths: [join(data, 'omniglot')] };
      const config = await loadConfig({
        extends: 'omniglot_one_shot',
        objects,
        omniglot: settings,
      });
      return (await evaluate(config, { progress })).answers;
    };
    const all = await run({ alphabets: ALPHABETS });
    const later = await run({ alphabets: ['Korean'], characters: range(20).map((at) => at + 21) });
    const rows = ALPHABETS.map((alphabet) =>
      row(
        TUNED_ON.includes(alphabet) ? alphabet : `${alphabet} (not tuned on)`,
        all.filter((answer) => answer.primary_target_object.startsWith(alphabet)),
      ),
    );
    return {
      header: ['Alphabet', 'Episodes', 'Correct, %', 'Steps'],
      rows: [
        ...rows,
        row('All five', all),
        row('Korean, characters 21 to 40 (not tuned on)', later),
      ],
    };
  },
};
