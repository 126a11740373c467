import { FLAGS, pathFlag } from '../flags.js';
import type { CommandSpec } from './command.js';

const { units, up, json, overwrite } = FLAGS;

export const FILE_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'inspect <file>',
    description: 'Describe a model or a mesh',
    example: 'monty inspect kitchen.monty --json',
    options: [units, up, json],
    run: async ([file], flags) => (await import('../inspect.js')).inspect(file, flags),
  },
  {
    usage: 'import <model.pt>',
    description: 'Convert a model saved by Python Monty',
    example: 'monty import pretrained/model.pt --out objects.monty',
    options: [pathFlag('--out <file>', 'where to write the model'), overwrite, json],
    run: async ([file], flags) => (await import('../import.js')).importModel(file, flags),
  },
];
