import { InvalidArgumentError, Option } from 'commander';
import { FLAGS, pathFlag, wholeNumber } from '../flags.js';
import type { CommandSpec } from './command.js';

/** Parses `count` numbers with commas between them, none of them negative. */
function numbers(count: number, example: string): (text: string) => number[] {
  return (text) => {
    const values = text
      .trim()
      .split(/\s*,\s*|\s+/)
      .map((part) => (part === '' ? NaN : Number(part)));
    if (values.length === count && values.every((value) => value >= 0 && value < 1e9))
      return values;
    throw new InvalidArgumentError(`Give ${count} numbers, as in ${example}.`);
  };
}

function between(least: number, most: number): (text: string) => number {
  return (text) => {
    if (Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}

const CAMERA = [
  new Option('--intrinsics <fx,fy,cx,cy>', "the camera's, in pixels")
    .argParser(numbers(4, '615,615,320,240'))
    .conflicts('hfov'),
  new Option('--hfov <degrees>', "or its field of view across (default: Monty's app's)").argParser(
    between(5, 170),
  ),
  new Option(
    '--depth-scale <units>',
    'depth units in a metre (default: 1000, and 1 for floats)',
  ).argParser(between(1e-3, 1e7)),
  new Option('--at <x,y>', 'a pixel of the object (default: the centre)').argParser((text) =>
    numbers(2, '320,240')(text).map(Math.round),
  ),
];

const known = pathFlag('--model <file>', 'the objects to know').makeOptionMandatory();
const { objects, units, up, seed, workers, set, json, quiet, matcher } = FLAGS;

export const CAMERA_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'learn [meshes or folders...]',
    description: 'Learn objects by moving a sensor over their meshes or camera frames',
    example: 'monty learn scans --units mm --out kitchen.monty',
    options: [
      pathFlag('--out <file>', 'the model file to write (default: --model)'),
      pathFlag('--model <file>', 'add to this model'),
      FLAGS.meshes,
      ...[
        objects,
        FLAGS.forget,
        matcher,
        units,
        up,
        ...CAMERA,
        seed,
        workers,
        FLAGS.resume,
        set,
        json,
        quiet,
      ],
    ],
    run: async (paths, flags) => (await import('../learn.js')).learn(paths, flags),
  },
  {
    usage: 'recognize',
    description: 'Name and locate an object in an RGB-D camera frame',
    example:
      'monty recognize --model kitchen.monty --rgb color.png --depth depth.png --hfov 69 --out found.png',
    options: [
      known,
      pathFlag('--rgb <file>', 'colour: PNG or JPEG').makeOptionMandatory(),
      pathFlag('--depth <file>', 'depth: 16-bit PNG, .npy or raw float32').makeOptionMandatory(),
      ...CAMERA,
      pathFlag('--mask <file>', "the object's pixels: PNG or .npy").conflicts('at'),
      new Option('--label <n>', "the object's value in the mask").argParser(
        wholeNumber(0, 2 ** 24),
      ),
      pathFlag('--out <file.png>', 'draw the path taken, and the model at its pose'),
      ...[matcher, seed, set, json, quiet],
    ],
    run: async (_, flags) => (await import('../camera.js')).recognize(flags),
  },
  {
    usage: 'serve',
    description: 'Receive RGB-D frames over HTTP, and recognise them',
    example: 'monty serve --model kitchen.monty --host 192.168.1.20 --token a-long-secret',
    options: [
      known,
      new Option('--host <address>', 'the address to listen on (default: 127.0.0.1)'),
      new Option('--port <n>', 'default: 8080; 0 takes a free one').argParser(
        wholeNumber(0, 65535),
      ),
      new Option('--token <text>', 'needed beyond loopback (default: MONTY_TOKEN)'),
      pathFlag('--out <folder>', 'store the frames here'),
      ...[...CAMERA, seed, set, new Option('--json', 'print each result as a line of JSON'), quiet],
    ],
    run: async (_, flags) => (await import('../camera.js')).serve(flags),
  },
];
