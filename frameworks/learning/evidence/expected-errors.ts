import { toRadians } from '../../geometry/scalar.js';
import type { SensingErrors } from '../../registration/surfels.js';

/** How far readings stray, as the config keys of the same names say. */
export interface ExpectedErrors {
  readonly locationError: number;
  readonly normalErrorDegrees: number;
  readonly features: Readonly<
    Record<string, { readonly errors: readonly number[]; readonly weight: number }>
  >;
}

export function sensingErrors({
  locationError,
  normalErrorDegrees,
  features,
}: ExpectedErrors): SensingErrors {
  return {
    location: locationError,
    normal: toRadians(normalErrorDegrees),
    features: Object.entries(features).flatMap(([feature, { errors, weight }]) =>
      errors.map((error, component) => ({ feature, component, error, weight })),
    ),
  };
}
