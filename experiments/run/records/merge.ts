import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { EvalSummary } from '../../../loggers/results.js';
import { loadModel } from '../../io/files/model-files.js';
import { recordingName, RECORDINGS_FOLDER } from '../../io/files/recordings.js';
import { RUN_FILES, type RunDestination } from './run-folder.js';
import { writeWhole } from '../../io/files/write-file.js';
import type { FinishedRun } from '../run-experiment.js';
import { entriesIn, gatherLogs } from './journal.js';
import {
  inputDifference,
  readManifest,
  requestDifference,
  shardName,
  type Manifest,
  type Shard,
} from './manifest.js';
import { findPlace, inRunFolder } from './open-run.js';
import { addReport, timingIn, writeEvaluation } from './results.js';

interface Part {
  readonly folder: string;
  readonly manifest: Manifest;
  readonly shard: Shard;
  readonly episodes: ReadonlySet<number>;
}

const MAX_NAMED = 8;

/**
 * Joins every shard of one run into the folder that the whole run would have made.
 * @throws InputError if a shard is missing, repeated, unfinished or of another run
 */
export async function mergeRuns(
  folders: readonly string[],
  { out, overwrite }: Omit<RunDestination, 'resume'> = {},
): Promise<FinishedRun<EvalSummary>> {
  const parts = folders.map(readPart);
  checkOneRun(parts);
  checkComplete(parts);
  const clash =
    out !== undefined &&
    existsSync(out) &&
    folders.find((folder) => realpathSync(folder) === realpathSync(out));
  if (clash) throw new InputError(`${clash} is one of the shards. Choose another --out.`);
  const count = parts.reduce((sum, { episodes }) => sum + episodes.size, 0);
  const manifest = { ...parts[0].manifest, shard: null, episode_count: count };
  const timings = folders.map(timingIn);
  const timing = {
    cpu_seconds: timings.reduce((sum, { cpu_seconds }) => sum + cpu_seconds, 0),
    wall_seconds: Math.max(...timings.map(({ wall_seconds }) => wall_seconds)),
  };
  const { config } = manifest;
  // Learning without labels has one shard at most.
  const model =
    config.task === 'unsupervised' ? loadModel(join(folders[0], RUN_FILES.model)) : { modules: [] };
  return inRunFolder(findPlace(manifest, { out, overwrite }), manifest, async (folder) => {
    if (manifest.record) for (const part of parts) copyRecordings(part, folder);
    gatherLogs(folder, folders);
    const summary = writeEvaluation(folder, config, model, timing);
    await addReport(folder, config);
    return { folder, summary };
  });
}

function readPart(folder: string): Part {
  const manifest = readManifest(folder);
  if (!manifest.shard)
    throw new InputError(`${folder} is a whole run, not a shard. Give folders made with --shard.`);
  const episodes = new Set<number>();
  for (const { episode } of entriesIn(folder)) episodes.add(episode);
  return { folder, manifest, shard: manifest.shard, episodes };
}

function checkOneRun(parts: readonly Part[]): void {
  if (parts.length === 0)
    throw new InputError('There is nothing to merge. Give the shards’ folders.');
  const [first] = parts;
  for (const { folder, manifest, shard } of parts) {
    const difference =
      (shard.count === first.shard.count
        ? undefined
        : `it is one of ${shard.count} shards, not of ${first.shard.count}`) ??
      requestDifference(first.manifest, manifest) ??
      inputDifference(first.manifest, manifest);
    if (difference)
      throw new InputError(
        `${folder} is not of the same run as ${first.folder}: ${difference}. Run that shard again with the same command.`,
      );
  }
}

function checkComplete(parts: readonly Part[]): void {
  const { count } = parts[0].shard;
  const found = new Map<number, Part>();
  for (const part of parts) {
    const twin = found.get(part.shard.index % count);
    if (twin)
      throw new InputError(
        `${twin.folder} and ${part.folder} are both shard ${shardName(twin.shard)}. Leave one out.`,
      );
    found.set(part.shard.index % count, part);
  }
  const first = found.get(0)?.shard.index === 0 ? 0 : 1;
  const missing: string[] = [];
  for (let index = first; index < first + count && missing.length <= MAX_NAMED; index++)
    if (!found.has(index % count)) missing.push(shardName({ index, count }));
  if (missing.length > 0) {
    const named =
      missing.slice(0, MAX_NAMED).join(', ') + (missing.length > MAX_NAMED ? ' and more' : '');
    throw new InputError(`Shards are missing: ${named}. Give all ${count} folders.`);
  }
  for (const { folder, manifest, episodes } of parts) {
    if (episodes.size === manifest.episode_count) continue;
    throw new InputError(
      `${folder} is unfinished, with ${episodes.size} of ${manifest.episode_count ?? 0} episodes. Repeat its command with --resume.`,
    );
  }
}

/** An episode that failed has none. */
function copyRecordings({ folder, episodes }: Part, out: string): void {
  for (const episode of episodes) {
    const name = join(RECORDINGS_FOLDER, recordingName(episode));
    if (existsSync(join(folder, name)))
      writeWhole(join(out, name), readFileSync(join(folder, name)));
  }
}
