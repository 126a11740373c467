import { expect, it } from 'vitest';
import { fitSoftmax } from '../../../experiments/bench/frames/softmax-fit.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';

it('gives the log-odds of weighted counts', () => {
  const choices = [
    { options: [[1]], right: 0, weight: 6 },
    { options: [[1]], right: -1, weight: 2 },
    { options: [], right: -1, weight: 50 },
  ];
  expect(fitSoftmax(choices, 1, 1e-9)[0]).toBeCloseTo(Math.log(3), 6);
});

it('recovers the weights that choices were drawn with', () => {
  const random = new Random(5);
  const truth = [-1, 2, -0.5];
  const choices = range(1500).map(() => {
    const options = range(3).map(() => [1, random.normal(), random.normal()]);
    // The largest of log-odds plus Gumbel noise is a draw from their softmax.
    const worths = [
      0,
      ...options.map((x) => x.reduce((sum, each, k) => sum + each * truth[k], 0)),
    ].map((nats) => nats - Math.log(-Math.log(random.next())));
    return { options, right: worths.indexOf(Math.max(...worths)) - 1, weight: 1 };
  });
  fitSoftmax(choices, 3, 0.01).forEach((weight, k) =>
    expect(Math.abs(weight - truth[k])).toBeLessThan(0.2),
  );
});
