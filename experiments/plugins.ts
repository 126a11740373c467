import { isLayer } from '../configs/layers.js';
import type { Config } from '../configs/schema.js';
import { wiringOf } from '../configs/wiring.js';
import type { EmbodiedEnvironment } from '../frameworks/embodiment/embodied-environment.js';
import type { SensorAddress } from '../frameworks/embodiment/observation.js';
import type { Random } from '../frameworks/geometry/random.js';
import { InputError } from '../frameworks/input/input-error.js';
import type { LearningModule } from '../frameworks/learning/learning-module.js';
import type { LearnedModule } from '../frameworks/memory/model-file.js';
import type { MotorPolicy } from '../frameworks/motor/motor-policy.js';
import type { SensorModule } from '../frameworks/sensors/sensor-module.js';
import type { SimulatorOptions } from '../frameworks/simulator/simulator.js';
import type { Logger } from '../loggers/logger.js';
import { importDefault } from './files/import-file.js';

/** What each kind of plug-in is given, and what it must make. `builtIn` makes what it replaces. */
export interface PluginKinds {
  sensor: [
    { id: string; address: SensorAddress; random: Random; builtIn(): SensorModule },
    SensorModule,
  ];
  learning: [{ id: string; learned: LearnedModule; builtIn(): LearningModule }, LearningModule];
  policy: [{ agentId: string; random: Random; builtIn(): MotorPolicy }, MotorPolicy];
  environment: [SimulatorOptions & { builtIn(): EmbodiedEnvironment }, EmbodiedEnvironment];
  logger: [{ config: Config }, Logger];
}

/** The default export of a plug-in's file. */
export type Plugin<Kind extends keyof PluginKinds, Options = Record<string, unknown>> = (
  context: PluginKinds[Kind][0],
  options: Options,
) => PluginKinds[Kind][1];

type Reference = Config['loggers'][number];

const REQUIRED_METHODS: Record<keyof PluginKinds, readonly string[]> = {
  sensor: ['step'],
  learning: [
    'learned',
    'startEpisode',
    'matchingStep',
    'exploratoryStep',
    'verdict',
    'updateMemory',
  ],
  policy: ['step'],
  environment: ['reset', 'step', 'proprioception', 'addObject', 'removeAllObjects', 'close'],
  logger: [],
};

/** By path. Each thread imports a file once. */
const factories = new Map<string, (context: unknown, options: unknown) => unknown>();

/** The plug-ins that take part in episodes: all but the loggers. */
export function episodePlugins(config: Config): Reference[] {
  const { agents, modules } = wiringOf(config);
  const sections = [
    config.pretraining.policy,
    ...agents.flatMap(({ policy, sensors }) => [policy, ...sensors.map(({ sensor }) => sensor)]),
    ...modules.map(({ learning }) => learning),
  ];
  return [config.environment, ...sections.map(({ plugin }) => plugin)].flatMap(
    (plugin) => plugin ?? [],
  );
}

/** The same config with another path for each of its plug-ins. */
export function withPluginPaths(config: Config, replace: (path: string) => string): Config {
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit);
    if (!isLayer(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => {
        if (!['plugin', 'environment', 'loggers'].includes(key)) return [key, visit(item)];
        return [key, Array.isArray(item) ? item.map(moved) : moved(item)];
      }),
    );
  };
  const moved = (reference: unknown): unknown =>
    isLayer(reference) && typeof reference.path === 'string'
      ? { ...reference, path: replace(reference.path) }
      : reference;
  return visit(config) as Config;
}

export async function loadPlugins(references: readonly Reference[]): Promise<void> {
  for (const { path } of references) {
    const factory = factories.get(path) ?? (await importDefault(path, 'plug-in'));
    if (typeof factory !== 'function')
      throw new InputError(`${path} is no plug-in. Make its default export a function.`);
    factories.set(path, factory as (context: unknown, options: unknown) => unknown);
  }
}

/** Calls a plug-in that {@link loadPlugins} has loaded. */
export function usePlugin<Kind extends keyof PluginKinds>(
  kind: Kind,
  { path, options }: Reference,
  context: PluginKinds[Kind][0],
): PluginKinds[Kind][1] {
  const made = Object(factories.get(path)?.(context, options)) as Record<string, unknown>;
  const missing = REQUIRED_METHODS[kind].find((method) => typeof made[method] !== 'function');
  if (missing)
    throw new InputError(
      `${path}: what this ${kind} plug-in returns has no "${missing}" method. Add one.`,
    );
  if ('id' in context && made.id !== context.id)
    throw new InputError(
      `${path}: give what this ${kind} plug-in returns the id that it was passed.`,
    );
  return made;
}
