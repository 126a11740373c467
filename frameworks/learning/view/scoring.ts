import type { ModelAgreement } from './model-agreement.js';
import type { ReadingAgreement } from './reading-agreement.js';
import { BIAS, WEIGHTS } from './weights.js';

/** How a placed model agrees with a view. */
export interface Agreement extends ReadingAgreement, ModelAgreement {
  /** 1 if the object's outline was guessed, and 0 if it was given. */
  readonly guessed: number;
}

/** Sums an agreement up. Higher is better. */
export type Scoring = (agreement: Agreement) => number;

/** A score is the log-odds of a model against "unknown", in the units of `frames.leastScore`. */
export const SCORE_PER_NAT = 0.07;
const EVEN_ODDS = 0.25;

export const TERMS = Object.keys(WEIGHTS) as readonly (keyof Agreement)[];

/** For a model that should explain all that is seen of the object. */
export const recognitionScore: Scoring = (agreement) =>
  EVEN_ODDS +
  SCORE_PER_NAT * TERMS.reduce((nats, term) => nats + WEIGHTS[term] * agreement[term], BIAS);

/** For a model that is still being learned, and may lack part of what is seen. */
export const OVERLAP: { readonly scoring: Scoring; readonly leastScore: number } = {
  scoring: ({ shape, color, pattern, refuted }) =>
    Math.sqrt(shape) * (color + pattern) - 6 * refuted,
  leastScore: 0.5,
};
