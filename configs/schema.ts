import { z } from 'zod';
import type { Vec3 } from '../frameworks/geometry/vector.js';
import { agentSchema, policySchema, sensorSchema } from './body-schema.js';
import { learningSchema } from './learning-schema.js';
import { loggingSchema } from './logging-schema.js';
import { roomSchema } from './scenarios/room-schema.js';
import { framesSchema } from './scenarios/frames-schema.js';
import { omniglotSchema } from './scenarios/omniglot-schema.js';
import { robotSchema } from './scenarios/robot-schema.js';
import { choice, count, listOf, plugin, positive, section, text, vector } from './schema-parts.js';
import { agentEntry, moduleEntry } from './wiring-schema.js';

/** The six faces and eight corners of a cube, as Euler degrees. */
// prettier-ignore
export const CUBE_ROTATIONS: Vec3[] = [
  [0, 0, 0], [0, 90, 0], [0, 180, 0], [0, 270, 0], [90, 0, 0], [90, 180, 0],
  [35, 45, 0], [325, 45, 0], [35, 315, 0], [325, 315, 0],
  [35, 135, 0], [325, 135, 0], [35, 225, 0], [325, 225, 0],
];

const vectorsOrRandom = z.union([z.literal('random'), z.array(vector).min(1)], {
  error: 'must be "random" or a list of triples, as in [[0, 90, 0]]',
});

const objectsSchema = section({
  /** `generated`, `logos`, or a folder under MONTY_DATA. It is read if `paths` is empty. */
  dataset: text.default('generated'),
  /** Mesh files, or folders of them. */
  paths: z
    .union([z.array(text), text.transform((path) => [path])], {
      error: 'must be a list of files or folders',
    })
    .default([]),
  /** In the order to show them. Null is all. */
  names: listOf(text)
    .refine((names) => names.length > 0, 'must name an object')
    .nullable()
    .default(null),
  /** Null is what a mesh's Habitat config says, or else metres and +Y. */
  units: choice(['m', 'cm', 'mm', 'in']).nullable().default(null),
  up: choice(['y', 'z']).nullable().default(null),
});

const episodesSchema = section({
  /** An epoch shows each object once. */
  epochs: count(100_000).default(3),
  rotations: vectorsOrRandom.default('random'),
  positions: vectorsOrRandom.default([[0, 1.5, 0]]),
  scales: z
    .array(z.tuple([positive, positive, positive]).readonly())
    .min(1)
    .default([[1, 1, 1]]),
  changeEveryEpisode: z.boolean().default(false),
  /** How many other objects of the set crowd round the one that is shown. */
  distractors: z.int().min(0).max(50).default(0),
  /** False swaps each object for the next without telling the modules. */
  reset: z.boolean().default(true),
  /** How many modules must agree on a match. Those that feed others do not count. */
  minLmsMatch: count(64).default(1),
  /** When learning without labels: observations to keep after the object is matched or found new. */
  exploratorySteps: count(1e6).default(1000),
  minMatchingSteps: z.int().nonnegative().default(0),
  maxMatchingSteps: count(1e6).default(500),
  maxTotalSteps: count(1e7).default(6000),
});

/** Supervised, and free of noise and filtering. */
const pretrainingSchema = section({
  seed: z.int().default(0),
  /** The objects to learn. Null is those that are shown. */
  names: listOf(text).nullable().default(null),
  agent: choice(['surface', 'distant']).default('surface'),
  policy: policySchema.prefault({}),
  /** An epoch for each. */
  rotations: z.array(vector).min(1).default(CUBE_ROTATIONS),
  /** Observations to keep, and steps of every kind, in each epoch. */
  exploratorySteps: count(1e6).default(290),
  maxTotalSteps: count(1e7).default(1000),
  /** Metres between observations in the first and the last pass over the surface. */
  coarsestSpacing: positive.default(0.016),
  finestSpacing: positive.default(0.0012),
});

export const configSchema = section({
  name: text.default('experiment'),
  description: z.string().default(''),
  task: choice(['evaluate', 'pretrain', 'unsupervised']).default('evaluate'),
  seed: z.int().default(42),
  /** A model file to start from. With null, evaluation pretrains one and caches it. */
  model: text.nullable().default(null),
  objects: objectsSchema.prefault({}),
  episodes: episodesSchema.prefault({}),
  agent: agentSchema.prefault({}),
  sensor: sensorSchema.prefault({}),
  policy: policySchema.prefault({}),
  learning: learningSchema.prefault({}),
  pretraining: pretrainingSchema.prefault({}),
  /** Null is one agent with one patch. Entries inherit `agent`, `policy` and `sensor`. */
  agents: z.array(agentEntry).min(1).max(16).nullable().default(null),
  /** Null is one module for each sensor. Entries inherit `learning`. */
  modules: z.array(moduleEntry).min(1).max(64).nullable().default(null),
  /** Asks a module, by default the last, to put the sensor on a part before the episode ends. */
  drivingGoal: section({ part: text, module: text.nullable().default(null) })
    .nullable()
    .default(null),
  /** At most one of these four is set. With none, each object floats alone before the agent. */
  room: roomSchema.nullable().default(null),
  frames: framesSchema.nullable().default(null),
  omniglot: omniglotSchema.nullable().default(null),
  robot: robotSchema.nullable().default(null),
  /** In place of the simulator. */
  environment: plugin.nullable().default(null),
  logging: loggingSchema.prefault({}),
  loggers: z.array(plugin).default([]),
});

/** An experiment with every key filled in. */
export type Config = z.output<typeof configSchema>;

/** An experiment as it is written: only what differs from the defaults, or from what it extends. */
export type ConfigInput = z.input<typeof configSchema> & { readonly extends?: string };
