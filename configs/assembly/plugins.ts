import type { Config } from '../schema.js';
import { wiringOf } from '../wiring.js';
import type { EmbodiedEnvironment } from '../../frameworks/embodiment/embodied-environment.js';
import type { SensorAddress } from '../../frameworks/embodiment/observation.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { InputError } from '../../frameworks/input/input-error.js';
import { keepLive, spreadable } from '../../frameworks/input/spreadable.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import type { LearnedModule } from '../../frameworks/memory/model-file.js';
import type { MotorPolicy } from '../../frameworks/motor/motor-policy.js';
import type { SensorModule } from '../../frameworks/sensors/sensor-module.js';
import type { SimulatorOptions } from '../../frameworks/simulator/simulator.js';
import type { Logger } from '../../loggers/logger.js';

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

/** A file that has been registered, or else a function that the caller's own code gave as `make`. */
export type PluginReference = Config['loggers'][number] & { readonly make?: PluginFactory };
export type PluginFactory = (context: unknown, options: unknown) => unknown;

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

/** By path. */
const factories = new Map<string, PluginFactory>();

/** A spread copies this key too, so a copy of a built-in part leads back to it. */
const BUILT_IN = Symbol('built-in part');

/** The built-in part that a plug-in's part was spread from, or else that part itself. */
export function builtInBehind(part: object): object {
  return (part as { [BUILT_IN]?: object })[BUILT_IN] ?? part;
}

/** The plug-ins that take part in episodes: all but the loggers. */
export function episodePlugins(config: Config): PluginReference[] {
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

export function isRegistered(path: string): boolean {
  return factories.has(path);
}

export function registerPlugin(path: string, factory: PluginFactory): void {
  factories.set(path, factory);
}

/** Calls a plug-in, and checks what it makes. */
export function usePlugin<Kind extends keyof PluginKinds>(
  kind: Kind,
  { path, options, make = factories.get(path) }: PluginReference,
  context: PluginKinds[Kind][0],
): PluginKinds[Kind][1] {
  const builtIn = 'builtIn' in context && { builtIn: (): object => marked(context.builtIn()) };
  const made = Object(make?.({ ...context, ...builtIn }, options)) as Record<string, unknown>;
  if (builtInBehind(made) !== made) keepLive(made, builtInBehind(made));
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

function marked(part: object): object {
  return Object.assign(spreadable(part), { [BUILT_IN]: builtInBehind(part) });
}
