import { Option } from 'commander';
import { FLAGS, pathFlag, wholeNumber } from '../flags.js';
import type { CommandSpec } from './command.js';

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
  FLAGS.resume,
  seed,
  workers,
  FLAGS.queue,
  FLAGS.queueTimeout,
  FLAGS.shard,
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

export const EXPERIMENT_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'run <preset or config file>',
    description: 'Run an experiment',
    example: 'monty run randrot_noise_10distinctobj_surf_agent --data ycb --set episodes.epochs=2',
    options: [data, pretrained, objects, units, up, ...RUNNING],
    run: async ([name], flags) => (await import('../run.js')).run(name, flags),
  },
  {
    usage: 'eval [meshes or folders...]',
    description: 'Recognise objects at random rotations, and score the answers',
    example: 'monty eval scans --units mm --model kitchen.monty --rotations 5 --noise',
    options: [
      pathFlag('--model <file>', 'the model to test').makeOptionMandatory(),
      FLAGS.meshes,
      ...[FLAGS.rotations, FLAGS.agent, FLAGS.noise, objects, units, up, ...RUNNING],
    ],
    run: async (paths, flags) => (await import('../run.js')).evaluateMeshes(paths, flags),
  },
  {
    usage: 'worker',
    description: 'Take episodes from a queue, until stopped',
    example: 'monty worker --queue redis://localhost:6379 --data ycb',
    options: [
      new Option(FLAGS.queue.flags, 'the Redis server to take work from').makeOptionMandatory(),
      pathFlag(data.flags, "where this machine has the objects (default: at the run's own path)"),
      new Option(workers.flags, 'threads to use (default: all cores)').argParser(
        wholeNumber(1, 256),
      ),
      ...[FLAGS.allowPlugin, FLAGS.queueTimeout, quiet],
    ],
    run: async (_, flags) => (await import('../worker.js')).worker(flags),
  },
  {
    usage: 'merge <run folders...>',
    description: 'Join the shards of a run',
    example: 'monty merge shard-1 shard-2 --out whole',
    options: [out, overwrite, json, quiet],
    run: async (folders, flags) => (await import('../run.js')).merge(folders, flags),
  },
  {
    usage: 'list',
    description: 'List the presets',
    example: 'monty list',
    options: [json],
    run: async (_, flags) => (await import('../describe.js')).list(flags),
  },
  {
    usage: 'config <preset or config file>',
    description: 'Print a config with every key filled in',
    example: 'monty config demo --set agent.type=distant > mine.yaml',
    options: [data, pretrained, objects, units, up, FLAGS.lms, FLAGS.matcher, seed, set, json],
    run: async ([name], flags) => (await import('../describe.js')).printConfig(name, flags),
  },
];
