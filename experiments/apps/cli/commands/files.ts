import { Option } from 'commander';
import { FLAGS, pathFlag } from '../flags.js';
import type { CommandSpec } from './command.js';

const { units, up, json, overwrite, objects, quiet } = FLAGS;

export const FILE_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'inspect <file>',
    description: 'Describe a model, a mesh, a navmesh or a Habitat config',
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
  {
    usage: 'data <fetch> <dataset>',
    description: 'Download a data set, ycb or omniglot, to the data folder',
    example: 'monty data fetch ycb --objects mug,bowl',
    options: [
      pathFlag('--data <folder>', 'where to put it (default: where presets look for it)'),
      objects,
      new Option('--from <url>', 'a mirror to download from'),
      json,
      quiet,
    ],
    run: async ([action, dataset], flags) =>
      (await import('../data.js')).data(action, dataset, flags),
  },
];
