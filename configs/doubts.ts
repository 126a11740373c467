import type { Config } from './schema.js';

/** Metres. No sensor that could recognise an object is as coarse. */
const HUGE_LOCATION_ERROR = 0.1;

/** A warning for each distinct value of these `learning` sections that is allowed, but probably a slip. */
export function doubtsAbout(
  modules: readonly { readonly learning: Config['learning'] }[],
): string[] {
  return [...new Set(modules.map(({ learning }) => learning.locationError))]
    .filter((error) => error >= HUGE_LOCATION_ERROR)
    .map(
      (error) =>
        `"locationError" is ${error} metres, which blurs any smaller object. For ${error} mm, give ${Number((error / 1000).toPrecision(6))}.`,
    );
}
