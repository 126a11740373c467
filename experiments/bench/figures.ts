import { mean } from '../../frameworks/geometry/scalar.js';
import type { TrialResult } from './trial.js';

/** The mean, with the range if the values differ. Values that are absent are left out. */
export function meanAndRange(
  values: readonly (number | null | undefined)[],
  digits: number,
): string {
  const known = values.filter((value): value is number => Number.isFinite(value));
  if (known.length === 0) return '';
  const [middle, least, most] = [mean(known), Math.min(...known), Math.max(...known)].map((value) =>
    value.toFixed(digits),
  );
  return least === most ? middle : `${middle} (${least}–${most})`;
}

export function percentOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return (100 * items.filter(test).length) / items.length;
}

export function millisecondsEach({ summary }: TrialResult): number {
  return (1000 * summary.cpu_seconds) / summary.episodes;
}

export function least<Item>(items: readonly Item[], figure: (item: Item) => number): number {
  return Math.min(...items.map(figure));
}
