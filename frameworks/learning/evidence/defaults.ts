/* One set of defaults serves all objects. Lengths are metres. */

export const DEFAULT_TERMINAL_CONDITION = {
  objectMargin: 10,
  poseMargin: 5,
  minReadings: 10,
  posePatience: 80,
  maxMisfit: 1.8,
  unknownAfter: 60,
};

/** Standard deviations, about those of the benchmarks' noise. */
export const DEFAULT_ERRORS = {
  locationError: 0.002,
  normalErrorDegrees: 2.5,
  features: {
    hsv: { errors: [0.1, 0.1, 0.15], weight: 1 },
    principalCurvaturesLog: { errors: [0.3, 0.3], weight: 0.5 },
  },
};
