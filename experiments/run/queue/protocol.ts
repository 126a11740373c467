import { z } from 'zod';
import { decodeModel, encodeModel } from '../../../frameworks/memory/model-file.js';
import { failureShape, resultShape } from '../records/entries.js';
import { parseJson } from '../records/manifest.js';
import type { Job, Report } from '../jobs/jobs.js';

/*
 * What goes through Redis. Jobs wait in one BullMQ queue. Each run has a spec, which workers read
 * once, and a list to which they add a message as each episode ends. The run spec expires unless its
 * run keeps renewing it, so the jobs of a run that has died are soon dropped.
 */

export const QUEUE_NAME = 'monty';
/** Seconds for which a run's keys outlive its last sign of life. */
export const KEY_LIFE = 20;

/** Every version uses this key, so that a worker of another one can say why it declines. */
export const runSpecKey = (run: string): string => `monty:${run}:brief`;
export const messagesKey = (run: string): string => `monty:${run}:messages`;

export type SharedJob = Exclude<Job, { kind: 'series' }>;

const episodeSpec = z.looseObject({
  episode: z.int().nonnegative(),
  epoch: z.number(),
  name: z.string(),
});

export const queuedJobSchema = z.object({
  run: z.string(),
  /** The job's place among the run's. */
  slot: z.int(),
  job: z.union([
    z.object({ kind: z.literal('learn'), moduleId: z.string(), name: z.string() }),
    z.object({ kind: z.literal('evaluate'), episodes: z.array(episodeSpec) }),
  ]),
});

export const runSpecSchema = z.object({
  code: z.string(),
  config: z.record(z.string(), z.unknown()),
  sources: z.array(
    z.union([
      z.object({ kind: z.literal('generated'), name: z.string() }),
      z.looseObject({ kind: z.literal('file'), name: z.string(), path: z.string() }),
    ]),
  ),
  meshes: z.string(),
  /** The fingerprint of each, by its path in the config. */
  plugins: z.array(z.tuple([z.string(), z.string()])),
  trace: z.boolean().optional(),
  record: z.boolean().optional(),
  archiving: z.boolean().optional(),
});

export type Message =
  | Report
  /** A worker has taken the job, and is able to do it. */
  | { readonly kind: 'accepted' }
  /** A worker cannot do this run's jobs, and has left the job for others. */
  | { readonly kind: 'declined'; readonly message: string }
  /** The job ended early: its input is bad, or its thread died. */
  | { readonly kind: 'stopped'; readonly message: string; readonly badInput: boolean };

const envelopeSchema = z.object({
  slot: z.int(),
  message: z.union([
    z.object({ kind: z.literal('episode'), result: resultShape }),
    z.object({ kind: z.literal('failure'), failure: failureShape }),
    z.object({ kind: z.literal('trained'), model: z.string(), rows: z.array(z.looseObject({})) }),
    z.object({ kind: z.literal('accepted') }),
    z.object({ kind: z.enum(['warning', 'declined', 'stopped']), message: z.string() }),
  ]),
});

export function packMessage(slot: number, message: Message): string {
  if (message.kind !== 'trained') return JSON.stringify({ slot, message });
  const { object, rows } = message.result;
  const model = Buffer.from(encodeModel({ modules: [{ id: '', objects: [object] }] }));
  return JSON.stringify({
    slot,
    message: { kind: 'trained', rows, model: model.toString('base64') },
  });
}

/** Undefined if the text is not a message. The job that it was of is then done again. */
export function unpackMessage(text: string): { slot: number; message: Message } | undefined {
  const value = parseJson(text);
  const parsed = envelopeSchema.safeParse(value);
  if (!parsed.success) return undefined;
  // The schema's output lacks the keys that it does not check, and has the others in another order.
  const envelope = value as { slot: number; message: Message };
  const { slot, message } = parsed.data;
  if (message.kind !== 'trained') return envelope;
  const [object] = decodeModel(Buffer.from(message.model, 'base64'), "A worker's model").modules[0]
    .objects;
  return { slot, message: { kind: 'trained', result: { object, rows: message.rows as never } } };
}
