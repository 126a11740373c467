import type { Agreement } from './view-check.js';

/** Sums an agreement up. Higher is better. */
export type Scoring = (agreement: Agreement) => number;

/**
 * For a model that should explain all that is seen of the object. The weights are rounded from a
 * logistic fit, on rendered and real frames, of which model is the true one, if any is.
 */
export const recognitionScore: Scoring = (agreement) => {
  const { shape, missed, color, pattern, blank, refuted, plainly, astray, unseen, further } =
    agreement;
  const support = shape * (0.1 + 0.9 * color + 1.6 * pattern) + 1.5 * further;
  // Glare and dim light wash out some markings.
  const unmarked = 2 * Math.max(0, blank - 0.1);
  return support - unmarked - missed - 0.7 * refuted - 0.8 * plainly - 0.4 * astray - 0.1 * unseen;
};

/** For a model that is still being learned, and may lack part of what is seen. */
export const OVERLAP: { readonly scoring: Scoring; readonly leastScore: number } = {
  scoring: ({ shape, color, pattern, refuted, plainly, astray }) =>
    Math.sqrt(shape) * (color + pattern) - 2 * refuted - 4 * plainly - 0.5 * astray,
  leastScore: 0.5,
};
