import { z } from 'zod';
import { positive, section, text } from '../schema-parts.js';

const remoteSchema = section({
  /** The program, then its arguments. No shell reads them. */
  command: z
    .array(
      text.refine((word) => !word.includes('\0'), 'must not hold a null character'),
      { error: 'must be a list of the program and its arguments, as in [python3, server.py]' },
    )
    .min(1),
  /** The folder that it runs in. */
  path: text.default('.'),
  timeoutSeconds: positive.max(86_400).default(30),
  /** Whether each worker may run its own copy at the same time: yes for a simulator, no for hardware. */
  parallel: z.boolean().default(false),
});

export const robotSchema = section({
  /** A program that is the world. Null is the simulated arm. */
  remote: remoteSchema.nullable().default(null),
});
