import { Option } from 'commander';
import { FLAGS, pathFlag, wholeNumber } from '../flags.js';
import type { CommandSpec } from './command.js';

const { data, objects, units, up, lms, matcher, seed, workers, set, json, quiet } = FLAGS;

export const VIEWING_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'view [preset, config, run or model]',
    description: 'Watch objects being learned and recognised, in a browser',
    example: 'monty view runs/demo --episodes 17',
    options: [
      new Option('--episodes <list>', 'show only these, such as 3,7-9').argParser((text) =>
        FLAGS.episodes.parseArg?.<unknown>(text, undefined),
      ),
      new Option('--port <n>', 'serve on this port (default: any that is free)').argParser(
        wholeNumber(0, 65_535),
      ),
      new Option('--no-open', 'print the address without opening a browser'),
      pathFlag('--model <file>', 'use this model (default: pretrain one and cache it)'),
      ...[data, objects, units, up, lms, matcher, seed, workers, set, json, quiet],
    ],
    run: async (targets, flags) => (await import('../view.js')).view(targets.at(0), flags),
  },
  {
    usage: 'report <run folder>',
    description: "Write a run's report.html again",
    example: 'monty report runs/demo',
    options: [json],
    run: async ([folder], flags) => (await import('../report.js')).report(folder, flags),
  },
];
