import { mean, quantile } from '../../frameworks/geometry/scalar.js';
import type { EvalRow, ObjectScores, Scores } from '../../loggers/results.js';

const isCorrect = (row: EvalRow): boolean => row.primary_performance.startsWith('correct');

/** @param answers one row for each episode */
export function summarize(answers: readonly EvalRow[]): Scores {
  const percent = (test: (row: EvalRow) => boolean): number =>
    (100 * answers.filter(test).length) / answers.length;
  const errors = answers.flatMap((row) => row.rotation_error ?? []);
  return {
    episodes: answers.length,
    correct_percent: percent(isCorrect),
    used_mlh_percent: percent((row) => row.primary_performance.endsWith('_mlh')),
    no_match_percent: percent((row) => row.primary_performance === 'no_match'),
    matching_steps_mean: mean(answers.map((row) => row.monty_matching_steps)),
    rotation_error_mean: errors.length > 0 ? mean(errors) : null,
    rotation_error_median: errors.length > 0 ? quantile(errors, 0.5) : null,
    frames_mean: mean(answers.map((row) => row.frames)),
  };
}

export function summarizeByObject(answers: readonly EvalRow[]): ObjectScores[] {
  return [...groupBy(answers, (row) => row.primary_target_object)].map(([object, rows]) => {
    const mistakes = groupBy(
      rows.filter((row) => !isCorrect(row)),
      (row) =>
        row.primary_performance.startsWith('confused')
          ? String(row.most_likely_object)
          : '(unknown)',
    );
    const commonestFirst = [...mistakes].sort(([, a], [, b]) => b.length - a.length);
    return { object, ...summarize(rows), mistaken_for: commonestFirst.map(([name]) => name) };
  });
}

function groupBy(
  rows: readonly EvalRow[],
  keyOf: (row: EvalRow) => string,
): Map<string, EvalRow[]> {
  const groups = new Map<string, EvalRow[]>();
  for (const row of rows) {
    const group = groups.get(keyOf(row)) ?? [];
    groups.set(keyOf(row), group);
    group.push(row);
  }
  return groups;
}
