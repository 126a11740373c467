import { Matrix, solve } from 'ml-matrix';
import { range } from '../../../frameworks/geometry/scalar.js';

/** One choice among some options and "none of these", whose log-odds are 0. */
export interface Choice {
  /** Each option's terms. */
  readonly options: readonly (readonly number[])[];
  /** The right option, or −1 for none. */
  readonly right: number;
  readonly weight: number;
}

const ITERATIONS = 40;
/** The first steps are damped, as Newton's method can overshoot from far off. */
const DAMPED_ITERATIONS = 10;

/**
 * The weights under which the right choices are likeliest: conditional logistic regression.
 * @param ridge the precision of each weight's Gaussian prior
 */
export function fitSoftmax(choices: readonly Choice[], terms: number, ridge: number): number[] {
  let weights = Matrix.zeros(terms, 1);
  for (const iteration of range(ITERATIONS)) {
    const slope = Matrix.mul(weights, -ridge);
    const curvature = Matrix.eye(terms).mul(ridge);
    for (const { options, right, weight } of choices.filter((each) => each.options.length > 0)) {
      const x = new Matrix(options.map((option) => [...option]));
      const odds = x.mmul(weights).exp();
      const chances = odds.div(1 + odds.sum());
      const expected = x.transpose().mmul(chances);
      const chosen = right < 0 ? Matrix.zeros(terms, 1) : x.getRowVector(right).transpose();
      const moments = x.transpose().mmul(x.clone().mulColumnVector(chances));
      slope.add(chosen.sub(expected).mul(weight));
      curvature.add(moments.sub(expected.mmul(expected.transpose())).mul(weight));
    }
    weights = solve(curvature, slope)
      .mul(iteration < DAMPED_ITERATIONS ? 0.4 : 1)
      .add(weights);
  }
  return weights.getColumn(0);
}
