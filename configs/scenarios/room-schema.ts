import { z } from 'zod';
import { choice, count, positive, section, text } from '../schema-parts.js';

export const roomSchema = section({
  /** A mesh, a stage config or a scene instance. Null is a generated room. */
  path: text.nullable().default(null),
  /** Null is what the scene says, or else metres and +Y. */
  units: choice(['m', 'cm', 'mm', 'in']).nullable().default(null),
  up: choice(['y', 'z']).nullable().default(null),
  /** A larger set is shown in turns. */
  objectsAtOnce: count(50).default(10),
  /** Whether they are visited in a random order, and not in the config's. */
  shuffle: z.boolean().default(true),
  /** Metres. The agent's eye is at its top. */
  agentRadius: positive.max(2).default(0.15),
  eyeHeight: z.number().min(0.6).max(5).default(1.3),
  /** Multiplies each patch's zoom, since objects are seen from across the furniture. */
  magnification: positive.max(100).default(8),
  /** The most places from which one object is looked at, and the looks from each. */
  viewpoints: count(100).default(8),
  looksPerViewpoint: count(10_000).default(12),
});

export type RoomSettings = z.output<typeof roomSchema>;
