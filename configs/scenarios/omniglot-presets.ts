import { range } from '../../frameworks/geometry/scalar.js';
import type { Trait } from '../traits.js';

const tutorial: Trait = {
  description: "Monty's tutorial: 6 handwritten characters, shown as they were learned",
  omniglot: {
    alphabets: [0, 1],
    characters: [1, 2, 3],
    show: [1],
    withinAlphabet: false,
    sampling: 'recorded',
    learningStep: 1,
    step: 5,
  },
  episodes: { minMatchingSteps: 3 },
};

const oneShot: Trait = {
  description: '20 characters of each alphabet, learned from one drawing and shown in 5 others',
  omniglot: { characters: range(20).map((at) => at + 1), show: [2, 3, 4, 5, 6] },
};

export const OMNIGLOT_PRESETS: Readonly<Record<string, readonly Trait[]>> = {
  omniglot_inference: [tutorial],
  omniglot_one_shot: [oneShot],
};
