import { printable } from '../frameworks/input/text.js';
import type { ObjectSize } from '../frameworks/memory/model-edits.js';
import type { EvalSummary, Scores } from './results.js';

/** Columns of text, in which those named by number are aligned to the right. */
export function table(
  rows: readonly (readonly string[])[],
  rightAligned: readonly number[] = [],
): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) =>
    cells.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    rightAligned.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export function evaluationTable(summary: EvalSummary): string {
  const cells = (name: string, scores: Scores, mistakes: readonly string[]): string[] => [
    name,
    `${Math.round((scores.correct_percent * scores.episodes) / 100)}/${scores.episodes}`,
    scores.matching_steps_mean.toFixed(1),
    scores.rotation_error_median === null ? '–' : `${scores.rotation_error_median.toFixed(1)}°`,
    mistakes.join(', '),
  ];
  const anyWrong = summary.correct_percent < 100;
  const rows = [
    ['Object', 'Correct', 'Steps', 'Median rotation error', anyWrong ? 'Mistaken for' : ''],
    ...summary.by_object.map((scores) => cells(scores.object, scores, scores.mistaken_for)),
    cells('All', summary, []),
  ];
  const milliseconds = (1000 * summary.cpu_seconds) / summary.episodes;
  const closing =
    `${summary.correct_percent.toFixed(1)}% correct in ${plural(summary.episodes, 'episode')}, ` +
    `at ${milliseconds.toFixed(0)} ms of CPU each.`;
  return `${table(rows, [1, 2, 3])}\n\n${closing}${unsupervisedLine(summary)}`;
}

export function objectTable(objects: readonly ObjectSize[]): string {
  return table(
    [['Object', 'Nodes'], ...objects.map(({ name, nodes }) => [name, String(nodes)])],
    [1],
  );
}

function unsupervisedLine(summary: EvalSummary): string {
  const {
    first_epoch_correct_percent: first,
    later_correct_percent: later,
    objects_per_graph,
    graphs_per_object,
  } = summary;
  if (first === undefined) return '';
  return (
    `\nFound new in the first epoch: ${first.toFixed(1)}%. Recognised later: ${later?.toFixed(1) ?? '–'}%. ` +
    `Objects per model: ${objects_per_graph?.toFixed(2) ?? '–'}. Models per object: ${graphs_per_object?.toFixed(2) ?? '–'}.`
  );
}
