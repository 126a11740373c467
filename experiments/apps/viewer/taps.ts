import { fileURLToPath } from 'node:url';
import type { Config } from '../../../configs/schema.js';
import type { GoalState } from '../../../frameworks/cmp/goal-state.js';
import type { Vote } from '../../../frameworks/cmp/vote.js';
import type { ObjectPlacement } from '../../../frameworks/embodiment/embodied-environment.js';
import type {
  Observations,
  Percept,
  SensorAddress,
} from '../../../frameworks/embodiment/observation.js';
import type {
  LearningInput,
  LearningModule,
} from '../../../frameworks/learning/learning-module.js';
import { loadPlugins } from '../../io/plugins/load-plugins.js';
import { episodePlugins, usePlugin, type PluginKinds } from '../../../configs/assembly/plugins.js';

/* The viewer watches an experiment through plug-ins that pass everything on unchanged. */

export interface Listener {
  /** A new world has been made, for one episode. */
  opened(): void;
  placed(object: ObjectPlacement): void;
  sensed(address: SensorAddress, percept: Percept): void;
  started(module: LearningModule): void;
  stepped(module: LearningModule, step: LearningStep): void;
  voted(module: LearningModule, vote: Vote): void;
  heard(module: LearningModule, votes: readonly Vote[]): void;
  aimed(module: LearningModule, goal: GoalState): void;
  /** The world is about to move, or to close. Its images can still be read. Rejecting ends the episode. */
  settled(closing: boolean): Promise<void>;
}

export interface LearningStep {
  readonly input: LearningInput;
  readonly informed: boolean;
  readonly exploring: boolean;
}

type Reference = Config['loggers'][number];
type Kind = 'environment' | 'sensor' | 'learning';
type Context<K extends Kind> = PluginKinds[K][0];
type Part<K extends Kind> = PluginKinds[K][1];

/** A plug-in's options are JSON, so they name their listener by number. */
const listeners = new Map<number, Listener>();
let tapsMade = 0;

/** Does some work with a config whose episodes are the same, and are told to a listener. */
export async function withTaps<T>(
  config: Config,
  listener: Listener,
  work: (tapped: Config) => Promise<T>,
): Promise<T> {
  const number = tapsMade++;
  const path = fileURLToPath(new URL('tap-plugin.mjs', import.meta.url));
  const tap = (kind: Kind, inner: unknown): Reference => ({
    path,
    options: { number, kind, inner: JSON.stringify(inner) },
  });
  const own = <Entry extends Record<string, unknown>>(kind: Kind, entry: Entry): Entry =>
    entry.plugin === undefined ? entry : { ...entry, plugin: tap(kind, entry.plugin) };
  const environment = tap('environment', config.environment);
  const agents = config.agents?.map((agent) => ({
    ...agent,
    sensors: agent.sensors.map((sensor) => own('sensor', sensor)),
  }));
  await loadPlugins([...episodePlugins(config), environment]);
  listeners.set(number, listener);
  try {
    return await work({
      ...config,
      environment,
      sensor: own('sensor', config.sensor),
      learning: own('learning', config.learning),
      agents: agents ?? null,
      modules: config.modules?.map((module) => own('learning', module)) ?? null,
    });
  } finally {
    listeners.delete(number);
  }
}

/** Makes what the config would have made, be that built in or a user's plug-in, and listens to it. */
export function tapPlugin<K extends Kind>(
  context: Context<K>,
  { number, kind, inner }: { number: number; kind: K; inner: string },
): Part<K> {
  const reference = JSON.parse(inner) as Partial<Reference> | null;
  const part: Part<K> = reference?.path
    ? usePlugin(kind, { path: reference.path, options: reference.options ?? {} }, context)
    : context.builtIn();
  const listener = listeners.get(number);
  if (listener) TAPS[kind](part, listener, context);
  return part;
}

/** Each changes its part in place, since scoring tells the simulator by its class. */
const TAPS: { [K in Kind]: (part: Part<K>, listener: Listener, context: Context<K>) => void } = {
  environment(environment, listener): void {
    const step = environment.step.bind(environment);
    const close = environment.close.bind(environment);
    listener.opened();
    after(environment, 'addObject', (_, object) => listener.placed(object));
    environment.step = (actions): Promise<Observations> =>
      listener.settled(false).then(() => step(actions));
    environment.close = async (): Promise<void> => {
      try {
        await listener.settled(true);
      } finally {
        await close();
      }
    };
  },
  sensor(sensor, listener, { address }): void {
    after(sensor, 'step', (_, percept) => listener.sensed(address, percept));
  },
  learning(module, listener): void {
    after(module, 'startEpisode', () => listener.started(module));
    for (const method of ['matchingStep', 'exploratoryStep'] as const) {
      const exploring = method === 'exploratoryStep';
      after(module, method, (informed, input) =>
        listener.stepped(module, { input, informed, exploring }),
      );
    }
    after(module, 'sendVote', (vote) => vote && listener.voted(module, vote));
    after(module, 'receiveVotes', (_, votes) => listener.heard(module, votes));
    after(module, 'proposeGoal', (goal) => goal && listener.aimed(module, goal));
  },
};

type Hearing<Method> = Method extends (...given: infer Given) => infer Result
  ? (result: Result, ...given: Given) => void
  : never;

/** Calls `hear` after each call of a method, if the object has that method. */
function after<Target extends object, Name extends keyof Target>(
  target: Target,
  name: Name,
  hear: Hearing<Target[Name]>,
): void {
  const method = target[name];
  if (typeof method !== 'function') return;
  const heard = (...given: unknown[]): unknown => {
    const result: unknown = Reflect.apply(method, target, given);
    Reflect.apply(hear, undefined, [result, ...given]);
    return result;
  };
  Object.assign(target, { [name]: heard });
}
