import { FLAGS } from '../flags.js';
import type { CommandSpec } from './command.js';

export const VIEWING_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'report <run folder>',
    description: "Write a run's report.html again",
    example: 'monty report runs/demo',
    options: [FLAGS.json],
    run: async ([folder], flags) => (await import('../../report/command.js')).report(folder, flags),
  },
];
