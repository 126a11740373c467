import { InputError } from '../frameworks/input/input-error.js';
import { suggest } from '../frameworks/input/suggest.js';
import { SCENARIO_KEYS } from './scenarios/scenario-name.js';
import type { Config } from './schema.js';
import { wiringOf, type WiredModule, type Wiring } from './wiring.js';

const POLICIES = {
  surface: ['surface', 'curvature', 'replay'],
  distant: ['informed', 'random_walk', 'spiral', 'salience', 'replay'],
};

function insist(holds: boolean, problem: () => string): void {
  if (!holds) throw new InputError(problem());
}

/** @throws InputError if keys that are each valid do not make a system that can run */
export function checkConflicts(config: Config): void {
  const { pretraining, episodes, drivingGoal } = config;
  insist(
    pretraining.finestSpacing <= pretraining.coarsestSpacing,
    () => '"pretraining.finestSpacing" is more than "pretraining.coarsestSpacing". Lower it.',
  );
  insist(
    episodes.minMatchingSteps <= episodes.maxMatchingSteps,
    () => '"episodes.minMatchingSteps" is more than "episodes.maxMatchingSteps". Lower it.',
  );
  checkWorld(config);
  const wiring = wiringOf(config);
  checkPolicy('pretraining.policy', pretraining.policy, pretraining.agent);
  wiring.agents.forEach(({ policy, agent }, at) =>
    checkPolicy(config.agents ? `agents.${at}.policy` : 'policy', policy, agent.type),
  );
  for (const { agent } of wiring.agents)
    insist(
      (agent.range ?? 0) < (agent.reach ?? Infinity),
      () => '"agent.reach" must be more than "agent.range", or no surface is sensed. Raise it.',
    );
  checkIds(wiring);
  for (const module of wiring.modules) checkLinks(module, wiring);
  const tops = wiring.modules.filter(
    ({ id }) => !wiring.modules.some(({ inputs }) => inputs.includes(id)),
  );
  insist(
    episodes.minLmsMatch <= tops.length,
    () =>
      `"episodes.minLmsMatch" is ${episodes.minLmsMatch}, but only ${tops.length} of the modules can answer. Lower it.`,
  );
  if (drivingGoal?.module)
    checkNamed('"drivingGoal.module" names', drivingGoal.module, wiring.modules, 'module');
}

function checkWorld(config: Config): void {
  const worlds = SCENARIO_KEYS.filter((key) => config[key] !== null);
  insist(
    worlds.length <= 1,
    () => `"${worlds.join('" and "')}" are different worlds. Set all but one to null.`,
  );
  // A room or a robot is shown meshes, and pretraining learns the same ones.
  if (config.task !== 'pretrain') return;
  insist(
    config.omniglot === null,
    () =>
      '"task" is pretrain, which learns meshes and not "omniglot". Set it to evaluate, which learns the characters first.',
  );
  insist(
    config.frames === null,
    () =>
      '"task" is pretrain, which learns meshes and not "frames". Set "frames" to null, or learn the frames with "monty learn".',
  );
}

function checkPolicy(key: string, policy: Config['policy'], agent: keyof typeof POLICIES): void {
  const { type, replay, plugin } = policy;
  insist(
    plugin !== null || type === 'auto' || POLICIES[agent].includes(type),
    () =>
      `"${key}.type" is ${type}, which the ${agent} agent cannot follow. Choose from: ${POLICIES[agent].join(', ')}.`,
  );
  insist(
    type === 'replay' || replay === null,
    () => `"${key}.replay" names a recording. Set "${key}.type" to replay as well.`,
  );
  insist(
    type !== 'replay' || replay !== null,
    () => `"${key}.type" is replay. Name the recording in "${key}.replay".`,
  );
}

function checkIds({ agents, modules }: Wiring): void {
  const sensors = agents.flatMap((agent) => agent.sensors);
  const ids = ['view_finder', ...[...agents, ...sensors, ...modules].map(({ id }) => id)];
  ids.forEach((id, at) => {
    insist(
      /^\p{L}[\p{L}\p{N}_-]*$/u.test(id),
      () => `The id "${id}" is not allowed. Use a letter, then letters, digits, "_" or "-".`,
    );
    insist(
      ids.indexOf(id) === at,
      () => `The id "${id}" is taken. Give each agent, sensor and module its own.`,
    );
  });
  for (const { id } of sensors) {
    insist(
      modules.some(({ inputs }) => inputs.includes(id)) ||
        modules.some(({ inputs }) => !ids.includes(inputs.at(0) ?? '')),
      () => `The sensor "${id}" feeds no module. Add it to a module's "inputs", or remove it.`,
    );
  }
}

function checkNamed(who: string, id: string, among: readonly { id: string }[], kind: string): void {
  const ids = among.map((each) => each.id);
  insist(
    ids.includes(id),
    () => `${who} "${id}", and there is no such ${kind}. ${suggest(id, ids)}`,
  );
}

function checkLinks(module: WiredModule, { agents, modules }: Wiring): void {
  const { id, inputs, votesFrom, modelOf, learning } = module;
  const sensors = agents.flatMap((agent) => agent.sensors);
  const others = modules.filter((other) => other !== module);
  const [main = '', ...rest] = inputs;
  checkNamed(`The first input of "${id}" is`, main, sensors, 'sensor');
  for (const input of rest)
    checkNamed(
      `"${id}" takes input from`,
      input,
      [...sensors, ...others],
      'sensor or other module',
    );
  insist(
    new Set(inputs).size === inputs.length,
    () => `"${id}" lists one input twice. Remove one.`,
  );
  insist(
    !feeds(module, module, modules, new Set()),
    () => `"${id}" feeds itself through other modules. Remove one of those inputs.`,
  );
  for (const voter of votesFrom)
    checkNamed(`"${id}" hears votes from`, voter, others, 'other module');
  const kind = (each: Config['learning']): string =>
    each.type === 'evidence' ? `${each.matcher} evidence` : each.type;
  for (const voter of others.filter(
    (other) => votesFrom.includes(other.id) && !other.learning.plugin && !learning.plugin,
  )) {
    insist(
      kind(voter.learning) === kind(learning),
      () =>
        `"${id}" (${kind(learning)}) cannot weigh the votes of "${voter.id}" (${kind(voter.learning)}). Make them one kind.`,
    );
  }
  if (modelOf !== null)
    checkNamed(
      `"${id}" uses the models of`,
      modelOf,
      others.filter((other) => !other.modelOf),
      'other pretrained module',
    );
}

function feeds(
  source: WiredModule,
  target: WiredModule,
  modules: readonly WiredModule[],
  seen: Set<WiredModule>,
): boolean {
  if (seen.has(target)) return false;
  seen.add(target);
  return modules.some(
    (each) =>
      target.inputs.includes(each.id) && (each === source || feeds(source, each, modules, seen)),
  );
}
