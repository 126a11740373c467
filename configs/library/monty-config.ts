import { z } from 'zod';
import { InputError } from '../../frameworks/input/input-error.js';
import { suggest } from '../../frameworks/input/suggest.js';
import type { LearnedModule, Model } from '../../frameworks/memory/model-file.js';
import { FEATURE_NAMES } from '../../frameworks/sensors/features.js';
import type { Plugin, PluginFactory, PluginReference } from '../assembly/plugins.js';
import { isLayer, mergeLayers, type Layer } from '../layers.js';
import { featureErrors } from '../learning-schema.js';
import { preset } from '../presets.js';
import { resolveConfig } from '../resolve.js';
import type { Config, ConfigInput } from '../schema.js';
import { wiringOf, type Wiring } from '../wiring.js';
import { warnOfMisspelt, type LearningOptions } from './learning-options.js';
import { checkedOptions, optionsLayer, type Warn } from './options.js';

/** An experiment's config. What it says of the world, such as `objects`, is not used. */
export interface MontyConfig extends Omit<ConfigInput, 'learning'> {
  /** Its `features` join the default ones, and may have names of your own. */
  readonly learning?: Omit<LearningOptions, 'warn'>;
}

export interface MontyOptions {
  /** Each makes the parts of one kind, as the default export of a plug-in's file does. */
  readonly plugins?: {
    readonly sensor?: Plugin<'sensor'>;
    readonly learning?: Plugin<'learning'>;
    readonly policy?: Plugin<'policy'>;
  };
  /** Default: `console.warn`. */
  readonly warn?: Warn;
}

/** A checked config, whose wiring holds the caller's plug-ins and own features. */
export interface Blueprint {
  readonly config: Config;
  readonly wiring: Wiring;
}

const KINDS = ['sensor', 'learning', 'policy'];

/** @param source names the caller in errors @throws InputError naming the key that is wrong */
export function blueprintOf(
  given: unknown,
  plugins: NonNullable<MontyOptions['plugins']>,
  warn: Warn,
  source: string,
): Blueprint {
  if (isModel(given)) throw new InputError(`${source}: the config and the model are swapped.`);
  const { layer, features } = splitOwnFeatures(given ?? {}, source);
  warnOfMisspelt(Object.keys(features), warn);
  const { extends: parent, ...own } = optionsLayer(layer, source);
  if (isModel(own.model)) throw new InputError(`${source}: give the model as its own argument.`);
  const base = typeof parent === 'string' ? preset(parent) : { extends: parent };
  const config = resolveConfig(mergeLayers(base, own), source);
  checkPlugins(plugins, source);
  const plugged = <Section extends { plugin: PluginReference | null }>(
    kind: keyof typeof plugins,
    section: Section,
  ): Section => {
    const make = plugins[kind] as PluginFactory | undefined;
    if (!make && section.plugin)
      throw new InputError(
        `${source} loads no files. Import ${section.plugin.path}, and pass it as { plugins: { ${kind} } }.`,
      );
    const options = section.plugin?.options ?? {};
    return { ...section, plugin: make ? { path: `plugins.${kind}`, options, make } : null };
  };
  const { agents, modules } = wiringOf(config);
  const wiring = {
    agents: agents.map((agent) => ({
      ...agent,
      policy: plugged('policy', agent.policy),
      sensors: agent.sensors.map((each) => ({ ...each, sensor: plugged('sensor', each.sensor) })),
    })),
    modules: modules.map(({ learning, ...module }) => ({
      ...module,
      learning: {
        ...plugged('learning', learning),
        features: { ...learning.features, ...features },
      },
    })),
  };
  return { config, wiring };
}

/** The model, or else one in which every module knows nothing. @throws InputError */
export function modelFor({ config, wiring }: Blueprint, model: unknown, source: string): Model {
  const blank = wiring.modules.map(({ id }): LearnedModule => ({ id, objects: [] }));
  if (isModel(model)) return model.modules.length > 0 ? model : { modules: blank };
  if ((model ?? config.model) === null) return { modules: blank };
  throw new InputError(
    `${source} takes a Model, and reads no files. Get one from loadModel, or from decodeModel(bytes).`,
  );
}

/** A config has `modules` too, and their `objects` are names. */
export function isModel(value: unknown): value is Model {
  const isLearned = (module: unknown): boolean =>
    isLayer(module) && Array.isArray(module.objects) && !('inputs' in module);
  return isLayer(value) && Array.isArray(value.modules) && value.modules.every(isLearned);
}

function checkPlugins(plugins: Layer, source: string): void {
  for (const [kind, make] of Object.entries(plugins)) {
    if (!KINDS.includes(kind))
      throw new InputError(`${source}: there is no "plugins.${kind}". ${suggest(kind, KINDS)}`);
    if (make !== undefined && typeof make !== 'function')
      throw new InputError(`${source}: "plugins.${kind}" must be a function that makes the part.`);
  }
}

/** An experiment's sensors have only the built-in features, so its schema refuses any other. */
function splitOwnFeatures(config: unknown, source: string): { layer: unknown; features: Layer } {
  if (!isLayer(config) || !isLayer(config.learning) || !isLayer(config.learning.features))
    return { layer: config, features: {} };
  const all = Object.entries(config.learning.features);
  const isOwn = ([name]: [string, unknown]): boolean =>
    !FEATURE_NAMES.some((ours) => ours === name);
  const builtIn = Object.fromEntries(all.filter((entry) => !isOwn(entry)));
  const schema = z.object({
    learning: z.object({ features: z.record(z.string(), featureErrors.nullish()) }),
  });
  const own = { learning: { features: Object.fromEntries(all.filter(isOwn)) } };
  return {
    layer: { ...config, learning: { ...config.learning, features: builtIn } },
    features: checkedOptions(schema, own, source).learning.features,
  };
}
