import { InvalidArgumentError, Option } from 'commander';
import { FLAGS, pathFlag, wholeNumber } from '../flags.js';
import type { CommandSpec } from './command.js';

function numberFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    if (Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}

const { seed, units, up, overwrite, json, quiet } = FLAGS;

export const NAVIGATION_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'navigate <scene or .navmesh>',
    description: 'Walk to goals in a scene, and score the paths',
    example: 'monty navigate room.glb --random 20 --out walks',
    options: [
      pathFlag('--dataset <file>', 'follow the PointNav episodes of this scene').conflicts(
        'random',
      ),
      new Option('--random <n>', 'follow this many reachable pairs (default: 10)').argParser(
        wholeNumber(1, 100_000),
      ),
      new Option('--episodes <list>', 'follow only these, such as 3,7-9, counted from 0').argParser(
        FLAGS.episodes.parseArg as (text: string) => number[],
      ),
      new Option('--step <metres>', 'of a step forward (default: 0.25)').argParser(
        numberFrom(0.001, 1000),
      ),
      new Option('--turn <degrees>', 'of a turn (default: 10)').argParser(numberFrom(0.1, 180)),
      new Option('--success-distance <metres>', 'how near to stop (default: 0.2)').argParser(
        numberFrom(0.001, 1000),
      ),
      new Option('--max-steps <n>', 'actions in an episode (default: 1000)').argParser(
        wholeNumber(1, 1e7),
      ),
      new Option('--no-sliding', 'stop at walls, and do not slide along them'),
      pathFlag('--settings <file>', 'build the navmesh with these settings (JSON)'),
      new Option('--set <key=value>', 'change a navmesh setting; repeatable').argParser(
        FLAGS.set.parseArg as (text: string) => string[],
      ),
      pathFlag(
        '--out <folder or .png>',
        'where to write a picture of the paths, the results and the navmesh',
      ),
      ...[seed, units, up, overwrite, json, quiet],
    ],
    run: async ([scene], flags) => (await import('../navigate.js')).navigate(scene, flags),
  },
];
