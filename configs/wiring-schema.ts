import { z } from 'zod';
import { listOf, text, vector } from './schema-parts.js';

/*
 * Beside its own keys, an entry may have any key of the section that it inherits: `agent`, `sensor`
 * or `learning`. Those are checked once the two are merged.
 */

const sensorEntry = z.looseObject({
  id: text,
  /** Metres, in its agent's frame. */
  offset: vector.default([0, 0, 0]),
});

export const agentEntry = z.looseObject({
  id: text,
  policy: z.looseObject({}).default({}),
  /** The policy steers by the first. */
  sensors: z.array(sensorEntry).min(1).max(64),
});

export const moduleEntry = z.looseObject({
  id: text,
  /** A sensor, and then any lower modules. */
  inputs: listOf(text),
  /** The modules whose votes it hears. */
  votesFrom: listOf(text).default([]),
  /** The objects that it learns and knows. Null is all. */
  objects: listOf(text).nullable().default(null),
  /** It is not pretrained, and uses this module's models unless the model file has its own. */
  modelOf: text.nullable().default(null),
});
