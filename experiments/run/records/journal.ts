import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { loadModel, saveModel } from '../../io/files/model-files.js';
import { recordingName, RECORDINGS_FOLDER } from '../../io/files/recordings.js';
import { RUN_FILES } from './run-folder.js';
import { writeWhole } from '../../io/files/write-file.js';
import type { Checkpoint, Report } from '../jobs/jobs.js';
import { parseEntry, type Entry } from './entries.js';
import { episodeOfLine, linesOf, LogWriter, sortLogs } from './episode-log.js';

/** The logs that a line of the journal vouches for. */
const SIDE_LOGS = [RUN_FILES.trace, RUN_FILES.detailed];

/**
 * A run folder's record of its finished episodes. An episode counts once its line is in
 * `episodes.jsonl`, which is written after all else of it.
 */
export class Journal {
  /** The episodes that it holds. */
  readonly finished: Set<number>;
  private readonly folder: string;
  private readonly entries: LogWriter;
  private readonly trace: LogWriter;
  private readonly detailed: LogWriter;

  /**
   * Drops whatever an interruption left half written.
   * @param keep whether an earlier entry stands. The episodes of the others are run again.
   */
  constructor(folder: string, keep: (entry: Entry) => boolean) {
    this.folder = folder;
    this.finished = gatherLogs(folder, [folder], keep);
    this.entries = new LogWriter(join(folder, RUN_FILES.journal));
    this.trace = new LogWriter(join(folder, RUN_FILES.trace));
    this.detailed = new LogWriter(join(folder, RUN_FILES.detailed));
  }

  /** Returns false, and changes nothing, if it has the episode already. */
  add(report: Extract<Report, { kind: 'episode' | 'failure' }>, record: boolean): boolean {
    const { episode } = report.kind === 'episode' ? report.result.answer : report.failure;
    if (this.finished.has(episode)) return false;
    if (report.kind === 'failure') this.append({ episode, failure: report.failure });
    else {
      const { answer, rows, trace, recording } = report.result;
      if (trace.length > 0)
        this.trace.appendNow(
          trace.map((step) => jsonLine(Object.assign({ episode }, step))).join(''),
        );
      if (report.detailed) this.detailed.appendNow(report.detailed);
      if (record)
        writeWhole(join(this.folder, RECORDINGS_FOLDER, recordingName(episode)), recording);
      this.append({ episode, answer, rows });
    }
    return true;
  }

  /** Keeps the one before it too, in case a power cut takes the journal's last line. */
  saveCheckpoint({ episode, model }: Checkpoint): void {
    saveModel(this.checkpointPath(episode), model);
    for (const old of this.checkpointEpisodes().slice(2)) rmSync(this.checkpointPath(old));
  }

  /** The latest that is whole, and that follows only episodes which the journal holds. */
  latestCheckpoint(): Checkpoint | undefined {
    let unbroken = 0;
    while (this.finished.has(unbroken)) unbroken++;
    for (const episode of this.checkpointEpisodes().filter((each) => each < unbroken)) {
      try {
        return { episode, model: loadModel(this.checkpointPath(episode)) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return undefined;
  }

  async close(): Promise<void> {
    for (const log of [this.entries, this.trace, this.detailed]) await log.close();
  }

  private append(entry: Entry): void {
    this.entries.append(jsonLine(entry));
    this.finished.add(entry.episode);
  }

  private checkpointPath(episode: number): string {
    return join(this.folder, RUN_FILES.checkpoints, `${episode}.monty`);
  }

  /** The latest first. */
  private checkpointEpisodes(): number[] {
    const folder = join(this.folder, RUN_FILES.checkpoints);
    return (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => /^\d+\.monty$/.test(name))
      .map((name) => parseInt(name))
      .sort((a, b) => b - a);
  }
}

const jsonLine = (value: unknown): string => `${JSON.stringify(value)}\n`;

/** The journal's entries that are whole, one at a time. */
export function* entriesIn(folder: string): Generator<Entry> {
  for (const { bytes } of linesOf(join(folder, RUN_FILES.journal))) {
    const entry = parseEntry(bytes);
    if (entry) yield entry;
  }
}

/**
 * Puts the sources' journals and logs into a folder, each episode once and in order. The folder
 * may be its own source. Returns the episodes.
 */
export function gatherLogs(
  folder: string,
  sources: readonly string[],
  keep: (entry: Entry) => boolean = (): boolean => true,
): Set<number> {
  const finished = new Set<number>();
  const gather = (file: string, episodeOf: (bytes: Buffer) => number | undefined): void =>
    sortLogs(
      join(folder, file),
      sources.map((source) => join(source, file)),
      episodeOf,
    );
  gather(RUN_FILES.journal, (bytes) => {
    const entry = parseEntry(bytes);
    if (!entry || finished.has(entry.episode) || !keep(entry)) return undefined;
    finished.add(entry.episode);
    return entry.episode;
  });
  for (const log of SIDE_LOGS) {
    gather(log, (bytes) => {
      const episode = episodeOfLine(bytes);
      return episode !== undefined && finished.has(episode) ? episode : undefined;
    });
  }
  return finished;
}
