/* Nats. Written by `npm run fit`, from rendered frames alone. */

export const BIAS = -13;
export const WEIGHTS = {
  shape: 13.1,
  missed: -15.2,
  color: 8.8,
  pattern: 15.4,
  blank: -10.9,
  refuted: -13.2,
  further: 21.5,
  guessed: -2.8,
};
