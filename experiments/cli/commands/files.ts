import { FLAGS } from '../flags.js';
import type { CommandSpec } from './command.js';

const { units, up, json } = FLAGS;

export const FILE_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'inspect <file>',
    description: 'Describe a model or a mesh',
    example: 'monty inspect kitchen.monty --json',
    options: [units, up, json],
    run: async ([file], flags) => (await import('../inspect.js')).inspect(file, flags),
  },
];
