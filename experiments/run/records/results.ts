import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Config } from '../../../configs/schema.js';
import { wiringOf } from '../../../configs/wiring.js';
import { decodeText } from '../../../frameworks/input/text.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { csvLines, toCsv, type CsvRow } from '../../../loggers/csv.js';
import type {
  Answer,
  EvalSummary,
  Failure,
  Scores,
  Timing,
  TrainSummary,
} from '../../../loggers/results.js';
import { sdrLog } from '../../../loggers/sdr-log.js';
import { summaryOf } from '../evaluate.js';
import { asStored } from '../model-cache.js';
import { saveModel } from '../../io/files/model-files.js';
import { holds, RUN_FILES } from './run-folder.js';
import { toJson, writeWhole } from '../../io/files/write-file.js';
import type { Pretraining } from '../pretrain.js';
import { writeReport } from '../report/write-report.js';
import { entriesIn } from './journal.js';
import { parseJson } from './manifest.js';

/* The files that a run writes at its end. `summary.json` follows the others, and marks it finished. */

/** A run's results come from its sorted journal alone, however many sittings or machines made it. */
export function writeEvaluation(
  folder: string,
  config: Config,
  model: Model,
  timing: Timing,
): EvalSummary {
  const answers: Answer[] = [];
  const failures: Failure[] = [];
  const columns = new Set<string>();
  for (const entry of entriesIn(folder)) {
    if ('failure' in entry) failures.push(entry.failure);
    else for (const row of entry.rows) for (const key of Object.keys(row)) columns.add(key);
    answers.push('failure' in entry ? wrongAnswer(entry.failure) : entry.answer);
  }
  if (failures.length > 0)
    for (const key of Object.keys(failedRow('', failures[0]))) columns.add(key);
  columns.add('error');
  const learned = config.task === 'unsupervised';
  if (config.logging.level !== 'silent') {
    const file = learned ? RUN_FILES.trainStats : RUN_FILES.evalStats;
    writeWhole(join(folder, file), csvLines([...columns], rowsIn(folder, config)));
  }
  if (learned) saveModel(join(folder, RUN_FILES.model), asStored(model));
  return writeSummary(folder, withFailures(summaryOf(config, answers, model, timing), failures));
}

export function writePretraining(
  folder: string,
  config: Config,
  { model, rows, summary }: Pretraining,
): TrainSummary {
  saveModel(join(folder, RUN_FILES.model), model);
  if (config.logging.level === 'silent') return writeSummary(folder, summary);
  writeWhole(join(folder, RUN_FILES.trainStats), toCsv(rows));
  const encoders = wiringOf(config).modules.filter(({ learning }) => learning.sdr);
  const logs = model.modules
    .filter(({ id }) => encoders.some((encoder) => encoder.id === id))
    .map(({ id, state }) => ({ id, log: sdrLog(state) }));
  if (logs.length > 0) writeWhole(join(folder, RUN_FILES.sdrLog), toJson(logs));
  return writeSummary(folder, summary);
}

/** Follows `summary.json`, which it reads. A silent run has no statistics to report on. */
export async function addReport(folder: string, { logging }: Config): Promise<void> {
  if (logging.level !== 'silent') await writeReport(folder);
}

const timingShape = z.looseObject({ cpu_seconds: z.number(), wall_seconds: z.number() });

/** A finished run's summary, if it is there and whole. */
export function readSummary(folder: string): Timing | undefined {
  if (!holds(folder, 'summary')) return undefined;
  const value = parseJson(decodeText(readFileSync(join(folder, RUN_FILES.summary))));
  return timingShape.safeParse(value).success ? (value as Timing) : undefined;
}

/** What the episodes in a folder took. An unfinished run has only their times by the clock. */
export function timingIn(folder: string): Timing {
  const summary = readSummary(folder);
  if (summary) return { cpu_seconds: summary.cpu_seconds, wall_seconds: summary.wall_seconds };
  let seconds = 0;
  for (const entry of entriesIn(folder)) if ('answer' in entry) seconds += entry.answer.time;
  return { cpu_seconds: seconds, wall_seconds: seconds };
}

function writeSummary<Summary>(folder: string, summary: Summary): Summary {
  writeWhole(join(folder, RUN_FILES.summary), toJson(summary));
  return summary;
}

function* rowsIn(folder: string, config: Config): Generator<CsvRow> {
  const { modules } = wiringOf(config);
  for (const entry of entriesIn(folder))
    yield* 'rows' in entry ? entry.rows : modules.map(({ id }) => failedRow(id, entry.failure));
}

function failedRow(
  moduleId: string,
  { episode, epoch, object, message }: Failure,
): CsvRow & Record<string, unknown> {
  return {
    lm_id: moduleId,
    primary_performance: 'error',
    primary_target_object: object,
    episode,
    epoch,
    system_performance: 'error',
    error: message,
  };
}

/** What a failure is to a summary: a wrong answer that took no steps. */
function wrongAnswer({ episode, epoch, object }: Failure): Answer {
  return {
    ...{ episode, epoch, primary_target_object: object, most_likely_object: '(error)' },
    ...{ primary_performance: 'confused', stepwise_performance: 'confused' },
    ...{ primary_target_rotation_euler: [0, 0, 0], primary_target_position: [0, 0, 0] },
    ...{ most_likely_rotation: null, most_likely_position: null, detected_scale: null },
    ...{ rotation_error: null, rotation_error_raw: null, highest_evidence: null },
    ...{ confidence: 0, symmetric: false, num_possible_matches: 0, driving_goal: null },
    ...{ monty_steps: 0, monty_matching_steps: 0, frames: 0, steps_to_lead: null, time: 0 },
  };
}

/** Lists them, and takes them out of the means of steps and frames, which they would flatter. */
function withFailures(summary: EvalSummary, failures: readonly Failure[]): EvalSummary {
  if (failures.length === 0) return summary;
  const corrected = <Part extends Scores>(scores: Part, failed: number): Part => {
    const factor = scores.episodes / Math.max(1, scores.episodes - failed);
    return {
      ...scores,
      matching_steps_mean: scores.matching_steps_mean * factor,
      frames_mean: scores.frames_mean * factor,
    };
  };
  return {
    ...corrected(summary, failures.length),
    by_object: summary.by_object.map((scores) =>
      corrected(scores, failures.filter(({ object }) => object === scores.object).length),
    ),
    failures: failures.map(({ episode, epoch, object, message }) => ({
      episode,
      epoch,
      object,
      message,
    })),
  };
}
