import { mean, quantile } from '../../../frameworks/geometry/scalar.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type {
  Answer,
  EvalSummary,
  ObjectScores,
  Scores,
  Timing,
  UnsupervisedScores,
} from '../../../loggers/results.js';
import { isCorrect } from './score-episode.js';

const isRight = (answer: Answer): boolean => isCorrect(answer.primary_performance);
const isNew = (answer: Answer): boolean => answer.primary_performance === 'no_match';
const percent = (answers: readonly Answer[], test: (answer: Answer) => boolean): number =>
  (100 * answers.filter(test).length) / answers.length;
const median = (values: readonly number[]): number | null =>
  values.length > 0 ? quantile(values, 0.5) : null;

export function summarize(
  answers: readonly Answer[],
): Omit<EvalSummary, 'name' | 'seed' | keyof Timing> {
  return {
    ...scores(answers),
    stepwise_correct_percent: percent(answers, (answer) => isCorrect(answer.stepwise_performance)),
    steps_to_lead_median: median(answers.flatMap((answer) => answer.steps_to_lead ?? [])),
    by_object: [...groupBy(answers, (answer) => answer.primary_target_object)].map(objectScores),
  };
}

/** @param model as it is at the end, with the labels that its objects were learned from */
export function summarizeUnsupervised(
  answers: readonly Answer[],
  { modules }: Model,
): UnsupervisedScores {
  const later = answers.filter(({ epoch }) => epoch > 0);
  const labelLists = modules.map(({ objects }) =>
    objects.map(({ name, labels }) => labels ?? [name]),
  );
  return {
    first_epoch_correct_percent: percent(
      answers.filter(({ epoch }) => epoch === 0),
      isNew,
    ),
    later_correct_percent: later.length > 0 ? percent(later, isRight) : null,
    objects_per_graph: mean(labelLists.flat().map((labels) => labels.length)) || 0,
    graphs_per_object:
      mean(labelLists.map((lists) => lists.flat().length / new Set(lists.flat()).size)) || 0,
  };
}

function scores(answers: readonly Answer[]): Scores {
  const errors = answers.flatMap((answer) => answer.rotation_error ?? []);
  return {
    episodes: answers.length,
    correct_percent: percent(answers, isRight),
    used_mlh_percent: percent(answers, (answer) => answer.primary_performance.endsWith('_mlh')),
    no_match_percent: percent(answers, isNew),
    matching_steps_mean: mean(answers.map((answer) => answer.monty_matching_steps)),
    rotation_error_mean: errors.length > 0 ? mean(errors) : null,
    rotation_error_median: median(errors),
    frames_mean: mean(answers.map((answer) => answer.frames)),
  };
}

function objectScores([object, answers]: [string, Answer[]]): ObjectScores {
  const mistakes = groupBy(
    answers.filter((answer) => !isRight(answer)),
    (answer) => (isNew(answer) ? null : answer.most_likely_object) ?? '(unknown)',
  );
  const commonestFirst = [...mistakes].sort(([, a], [, b]) => b.length - a.length);
  return { object, ...scores(answers), mistaken_for: commonestFirst.map(([name]) => name) };
}

function groupBy(
  answers: readonly Answer[],
  keyOf: (answer: Answer) => string,
): Map<string, Answer[]> {
  const groups = new Map<string, Answer[]>();
  for (const answer of answers) {
    const group = groups.get(keyOf(answer)) ?? [];
    groups.set(keyOf(answer), group);
    group.push(answer);
  }
  return groups;
}
