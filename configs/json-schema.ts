import { z } from 'zod';
import { PRESET_NAMES } from './presets.js';
import { configSchema } from './schema.js';

/** A config file as it is written: every key is optional, and it may extend another. */
export function configJsonSchema(): object {
  const file = configSchema.extend({
    $schema: z.string().optional(),
    extends: z.union([z.enum(PRESET_NAMES), z.string()]).optional(),
  });
  return z.toJSONSchema(file, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
}
