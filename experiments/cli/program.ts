import { createRequire } from 'node:module';
import { Command, type Option } from 'commander';
import { FLAGS, pathFlag, type Flags } from './flags.js';

interface CommandSpec {
  readonly usage: string;
  readonly description: string;
  readonly example: string;
  readonly options: readonly Option[];
  /** Each command imports what it needs when it runs, so that `--help` is quick. */
  run(operands: string[], flags: Flags): Promise<void>;
}

const {
  data,
  out,
  overwrite,
  seed,
  workers,
  set,
  episodes,
  trace,
  json,
  quiet,
  units,
  up,
  objects,
} = FLAGS;
const RUNNING = [
  FLAGS.lms,
  FLAGS.matcher,
  out,
  overwrite,
  seed,
  workers,
  set,
  episodes,
  trace,
  FLAGS.record,
  json,
  quiet,
];
const pretrained = pathFlag(
  '--model <file>',
  'use this model (default: pretrain one and cache it)',
);

const COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'run <preset or config file>',
    description: 'Run an experiment',
    example: 'monty run randrot_noise_10distinctobj_surf_agent --data ycb --set episodes.epochs=2',
    options: [data, pretrained, objects, units, up, ...RUNNING],
    run: async ([name], flags) => (await import('./run.js')).run(name, flags),
  },
  {
    usage: 'learn [meshes or folders...]',
    description: 'Learn objects by moving a sensor over them',
    example: 'monty learn scans --units mm --out kitchen.monty',
    options: [
      pathFlag('--out <file>', 'the model file to write (default: --model)'),
      pathFlag('--model <file>', 'add to this model'),
      ...[objects, FLAGS.forget, FLAGS.matcher, units, up, seed, workers, set, json, quiet],
    ],
    run: async (paths, flags) => (await import('./learn.js')).learn(paths, flags),
  },
  {
    usage: 'eval <meshes or folders...>',
    description: 'Recognise objects at random rotations, and score the answers',
    example: 'monty eval scans --units mm --model kitchen.monty --rotations 5 --noise',
    options: [
      pathFlag('--model <file>', 'the model to test').makeOptionMandatory(),
      ...[FLAGS.rotations, FLAGS.agent, FLAGS.noise, objects, units, up, ...RUNNING],
    ],
    run: async (paths, flags) => (await import('./run.js')).evaluateMeshes(paths, flags),
  },
  {
    usage: 'list',
    description: 'List the presets',
    example: 'monty list',
    options: [json],
    run: async (_, flags) => (await import('./describe.js')).list(flags),
  },
  {
    usage: 'config <preset or config file>',
    description: 'Print a config with every key filled in',
    example: 'monty config demo --set agent.type=distant > mine.yaml',
    options: [data, pretrained, objects, units, up, FLAGS.lms, FLAGS.matcher, seed, set, json],
    run: async ([name], flags) => (await import('./describe.js')).printConfig(name, flags),
  },
  {
    usage: 'inspect <file>',
    description: 'Describe a model or a mesh',
    example: 'monty inspect kitchen.monty --json',
    options: [units, up, json],
    run: async ([file], flags) => (await import('./inspect.js')).inspect(file, flags),
  },
];

export function buildProgram(): Command {
  const { version } = createRequire(import.meta.url)('monty-ts/package.json') as {
    version: string;
  };
  const program = new Command('monty')
    .description(
      'Learn 3D objects by moving a sensor over them, then recognise them and their pose.',
    )
    .version(version)
    .exitOverride()
    .addHelpText('after', '\nExample:\n  monty run demo');
  for (const spec of COMMANDS) {
    const [name, ...operand] = spec.usage.split(' ');
    const command = program.command(name).description(spec.description);
    if (operand.length > 0) command.argument(operand.join(' '));
    for (const option of spec.options) command.addOption(option);
    command
      .addHelpText('after', `\nExample:\n  ${spec.example}`)
      .action(() => spec.run(command.args, command.opts<Flags>()));
  }
  return program;
}
