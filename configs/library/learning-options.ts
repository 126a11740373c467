import { z } from 'zod';
import { suggest } from '../../frameworks/input/suggest.js';
import { DEFAULT_ERRORS } from '../../frameworks/learning/evidence/defaults.js';
import { FEATURE_NAMES } from '../../frameworks/sensors/features.js';
import { doubtsAbout } from '../doubts.js';
import { isLayer } from '../layers.js';
import { featureErrors, learningSchema } from '../learning-schema.js';
import { section } from '../schema-parts.js';
import type { Config } from '../schema.js';
import {
  checkedOptions,
  optionsLayer,
  warnerOf,
  withoutUnknownKeys,
  type Warn,
} from './options.js';

/** The keys of a config's `learning` section. */
export interface LearningOptions extends Omit<
  z.input<typeof learningSchema>,
  'features' | 'plugin'
> {
  /** The features to compare, in place of the default ones. They may have names of your own. */
  readonly features?: Readonly<
    Record<
      string,
      { readonly errors: readonly number[]; readonly weight?: number } | null | undefined
    >
  >;
  /** Default: `console.warn`. */
  readonly warn?: Warn;
}

const optionsSchema = section({
  ...learningSchema.shape,
  features: z.record(z.string(), featureErrors.nullish()),
  // A module that stands alone merges no models unless it is asked to.
  consolidates: z.boolean().default(false),
});

/** @param source names the caller in errors and warnings @throws InputError for a wrong value */
export function resolveLearning(options: unknown, source: string): Config['learning'] {
  const {
    features,
    warn: handler,
    ...keys
  } = isLayer(options) ? options : optionsLayer(options ?? {}, source);
  const warn = warnerOf(handler, source);
  const layer = { ...optionsLayer(keys, source), features: features ?? DEFAULT_ERRORS.features };
  const known = withoutUnknownKeys(optionsSchema, layer, warn);
  const { plugin, ...learning } = checkedOptions(optionsSchema, known, source);
  if (plugin) warn('"plugin" is for experiments, so it is ignored. Wrap the module yourself.');
  warnOfMisspelt(Object.keys(learning.features), warn);
  const resolved = { ...learning, plugin: null };
  doubtsAbout([{ learning: resolved }]).forEach(warn);
  return resolved;
}

/** Any name may be a feature of the user's sensor, but one that is nearly ours is likelier a slip. */
export function warnOfMisspelt(names: readonly string[], warn: Warn): void {
  for (const name of names) {
    const mend = suggest(name, FEATURE_NAMES);
    if (!FEATURE_NAMES.some((ours) => ours === name) && mend.startsWith('Did you mean'))
      warn(`no built-in sensor has the feature "${name}". ${mend}`);
  }
}
