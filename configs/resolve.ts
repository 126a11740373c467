import type { z } from 'zod';
import { InputError } from '../frameworks/input/input-error.js';
import { isLayer, mergeLayers, type Layer } from './layers.js';
import { DEFAULT_FEATURE_ERRORS } from './learning-schema.js';
import { configSchema, type Config } from './schema.js';

const DEFAULTS: Layer = configSchema.parse({ learning: { features: DEFAULT_FEATURE_ERRORS } });

/** The defaults under some layers, unchecked. */
export function overDefaults(...layers: readonly Layer[]): Layer {
  return mergeLayers(DEFAULTS, ...layers);
}

/**
 * Fills in and checks a config.
 * @param source names it in errors
 * @throws InputError for the first key that is wrong
 */
export function resolveConfig(layer: Layer, source: string): Config {
  const parsed = configSchema.safeParse(overDefaults(layer));
  const problem = parsed.success ? findConflict(parsed.data) : explain(parsed.error.issues[0]);
  if (parsed.success && !problem) return parsed.data;
  throw new InputError(`${source}: ${problem ?? ''}`);
}

function explain(issue: z.core.$ZodIssue): string {
  const path = issue.path.map(String);
  if (issue.code !== 'unrecognized_keys') {
    const cause = issue.message.replace(/^(Invalid input|Too \w+): /, '');
    return `"${path.join('.')}": ${cause}${/[.?]$/.test(cause) ? '' : '.'}`;
  }
  const [key] = issue.keys;
  const elsewhere = dottedKeys(DEFAULTS).find((known) => `.${known}`.endsWith(`.${key}`));
  const mend = elsewhere ? `Did you mean "${elsewhere}"?` : issue.message;
  return `there is no key "${[...path, key].join('.')}". ${mend}`;
}

function dottedKeys(layer: Layer): string[] {
  return Object.entries(layer).flatMap(([key, value]) => [
    key,
    ...(isLayer(value) ? dottedKeys(value).map((inner) => `${key}.${inner}`) : []),
  ]);
}

function findConflict({ agent, policy, pretraining }: Config): string | undefined {
  if (pretraining.finestSpacing > pretraining.coarsestSpacing) {
    return '"pretraining.finestSpacing" is more than "pretraining.coarsestSpacing". Lower it.';
  }
  return (
    policyConflict('policy.type', policy.type, agent.type) ??
    policyConflict('pretraining.policy.type', pretraining.policy.type, pretraining.agent)
  );
}

function policyConflict(
  key: string,
  policy: Config['policy']['type'],
  agent: Config['agent']['type'],
): string | undefined {
  const allowed =
    agent === 'surface' ? ['surface', 'curvature'] : ['informed', 'random_walk', 'spiral'];
  if (policy === 'auto' || allowed.includes(policy)) return undefined;
  return `"${key}" is ${policy}, which the ${agent} agent cannot follow. Choose from: ${allowed.join(', ')}.`;
}
