/* Nats. Written by `npm run fit`, from rendered frames alone. */

export const BIAS = -9.3;
export const WEIGHTS = {
  shape: 11.2,
  missed: -9.1,
  color: 6.2,
  pattern: 13,
  blank: -8.8,
  refuted: -15,
  further: 12.8,
  guessed: -1.4,
};
