import type { CommandSpec } from './command.js';

export const SCHEMA_COMMAND: CommandSpec = {
  usage: 'schema',
  description: 'Print the JSON Schema of config files, for editors',
  example: 'monty schema > monty.schema.json',
  options: [],
  async run(): Promise<void> {
    const { configJsonSchema } = await import('../../../../configs/json-schema.js');
    process.stdout.write(`${JSON.stringify(configJsonSchema(), null, 2)}\n`);
  },
};
