import { FLAGS, pathFlag } from '../flags.js';
import type { CommandSpec } from './command.js';

const { objects, units, up, seed, workers, set, json, quiet } = FLAGS;

export const CAMERA_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'learn [meshes or folders...]',
    description: 'Learn objects by moving a sensor over them',
    example: 'monty learn scans --units mm --out kitchen.monty',
    options: [
      pathFlag('--out <file>', 'the model file to write (default: --model)'),
      pathFlag('--model <file>', 'add to this model'),
      ...[objects, FLAGS.forget, FLAGS.matcher, units, up, seed, workers, set, json, quiet],
    ],
    run: async (paths, flags) => (await import('../learn.js')).learn(paths, flags),
  },
];
