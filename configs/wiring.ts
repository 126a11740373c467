import type { z } from 'zod';
import type { Vec3 } from '../frameworks/geometry/vector.js';
import { agentSchema, policySchema, sensorSchema } from './body-schema.js';
import { mergeLayers, type Layer } from './layers.js';
import { learningSchema } from './learning-schema.js';
import { checked } from './problems.js';
import type { Config } from './schema.js';

export interface WiredSensor {
  readonly id: string;
  readonly offset: Vec3;
  readonly sensor: Config['sensor'];
}

export interface WiredAgent {
  readonly id: string;
  readonly agent: Config['agent'];
  readonly policy: Config['policy'];
  readonly sensors: readonly WiredSensor[];
}

export interface WiredModule {
  readonly id: string;
  readonly inputs: readonly string[];
  readonly votesFrom: readonly string[];
  readonly objects: readonly string[] | null;
  readonly modelOf: string | null;
  readonly learning: Config['learning'];
}

/** Every part of a system, each with all its settings. */
export interface Wiring {
  readonly agents: readonly WiredAgent[];
  readonly modules: readonly WiredModule[];
}

/** Without `agents` there is one, with one patch. Without `modules`, each sensor feeds its own. */
export function wiringOf(config: Config): Wiring {
  const inherit = <Schema extends z.ZodType>(
    schema: Schema,
    base: Layer,
    own: Layer,
    ...path: (string | number)[]
  ): z.output<Schema> => checked(schema, mergeLayers(base, own), path);
  const entries = config.agents ?? [
    { id: 'agent_id_0', policy: {}, sensors: [{ id: 'patch', offset: [0, 0, 0] as const }] },
  ];
  const agents = entries.map(({ id, policy, sensors, ...agent }, a) => ({
    id,
    agent: inherit(agentSchema, config.agent, agent, 'agents', a),
    policy: inherit(policySchema, config.policy, policy, 'agents', a, 'policy'),
    sensors: sensors.map(({ id: sensorId, offset, ...sensor }, s) => ({
      id: sensorId,
      offset,
      sensor: inherit(sensorSchema, config.sensor, sensor, 'agents', a, 'sensors', s),
    })),
  }));
  const onePerSensor = agents
    .flatMap(({ sensors }) => sensors)
    .map(({ id }, m) => ({
      id: `LM_${m}`,
      inputs: [id],
      votesFrom: [],
      objects: null,
      modelOf: null,
    }));
  const modules = (config.modules ?? onePerSensor).map(
    ({ id, inputs, votesFrom, objects, modelOf, ...learning }, m) => ({
      ...{ id, inputs, votesFrom, objects, modelOf },
      learning: inherit(learningSchema, config.learning, learning, 'modules', m),
    }),
  );
  return { agents, modules };
}

/** The modules that feed this one, directly or not, each after those that feed it; then itself. */
export function withSources(
  { modules }: Pick<Wiring, 'modules'>,
  module: WiredModule,
): WiredModule[] {
  const sources = modules.filter(({ id }) => module.inputs.includes(id));
  return [...new Set([...sources.flatMap((source) => withSources({ modules }, source)), module])];
}

/** All the modules, each after those that feed it. */
export function inFeedingOrder(wiring: Wiring): WiredModule[] {
  return [...new Set(wiring.modules.flatMap((module) => withSources(wiring, module)))];
}
