import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { CAMERA_COMMANDS } from './commands/camera.js';
import type { CommandSpec } from './commands/command.js';
import { EXPERIMENT_COMMANDS } from './commands/experiments.js';
import { FILE_COMMANDS } from './commands/files.js';
import { NAVIGATION_COMMANDS } from './commands/navigation.js';
import { SCHEMA_COMMAND } from './commands/schema.js';
import { VIEWING_COMMANDS } from './commands/viewing.js';
import { FLAGS, type Flags } from './flags.js';

const COMMANDS: readonly CommandSpec[] = [
  ...EXPERIMENT_COMMANDS,
  ...CAMERA_COMMANDS,
  ...VIEWING_COMMANDS,
  ...FILE_COMMANDS,
  ...NAVIGATION_COMMANDS,
  SCHEMA_COMMAND,
];

/** A script may pass these to every command, even one that has no use for them. */
const ALWAYS_ACCEPTED = [FLAGS.quiet, FLAGS.workers, FLAGS.seed].map(({ flags, parseArg }) =>
  Object.assign(new Option(flags).hideHelp(), { parseArg }),
);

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
    for (const syntax of operand.join(' ').match(/<[^>]+>|\[[^\]]+]/g) ?? [])
      command.argument(syntax);
    for (const option of spec.options) command.addOption(option);
    for (const option of ALWAYS_ACCEPTED)
      if (!spec.options.some(({ long }) => long === option.long)) command.addOption(option);
    command
      .addHelpText('after', `\nExample:\n  ${spec.example}`)
      .action(() => spec.run(command.args, command.opts<Flags>()));
  }
  return program;
}
