import type { Config } from '../schema.js';
import { wiringOf, type WiredModule, type Wiring } from '../wiring.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import { buildLearner, knowledgeOf } from './learning.js';

/** A warning for each optional method that the wiring relies on, and that the module lacks. */
export function missingMethods({ agents, modules }: Wiring, module: LearningModule): string[] {
  const [{ id, inputs, votesFrom }] = modules.filter((each) => each.id === module.id);
  const listener = modules.find((other) => other.votesFrom.includes(id));
  const parent = modules.find((other) => other.inputs.includes(id));
  const mover = agents.find(({ sensors }) => sensors.some((sensor) => sensor.id === inputs[0]));
  const losses: [keyof LearningModule, string | false | undefined][] = [
    ['sendVote', listener && `"${listener.id}" hears no votes from it`],
    ['receiveVotes', votesFrom.length > 0 && `it ignores the votes of "${votesFrom[0]}"`],
    ['output', parent && `"${parent.id}" gets no input from it`],
    ['proposeGoal', mover?.policy.jumps && 'it sets no goals, though "policy.jumps" is on'],
  ];
  return losses
    .filter(([method, loss]) => loss && typeof module[method] !== 'function')
    .map(
      ([method, loss]) =>
        `The learning module "${id}" has no ${method}, so ${String(loss)}. To keep the built-in methods, return { ...builtIn(), yourMethod }.`,
    );
}

/** The same for a run, whose modules live on other threads: it makes each plug-in's once more. */
export function missingMethodsOfPlugins(config: Config, model: Model): string[] {
  const wiring = wiringOf(config);
  const check = (wired: WiredModule): string[] => {
    try {
      return missingMethods(wiring, buildLearner(config, wired, knowledgeOf(model, wired)).module);
    } catch {
      // The episodes will fail in the same way, and they report it.
      return [];
    }
  };
  // Drawings have a wiring of their own.
  return config.omniglot
    ? []
    : wiring.modules.filter((each) => each.learning.plugin).flatMap(check);
}
