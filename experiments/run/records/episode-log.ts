import {
  closeSync,
  existsSync,
  fdatasync,
  fdatasyncSync,
  openSync,
  readSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { unwritable, writeWhole } from '../../io/files/write-file.js';

/* Files of JSON lines that grow as episodes end. Each line starts with its episode's number. */

interface Line {
  readonly start: number;
  /** With its line feed. */
  readonly bytes: Buffer;
}

interface Span {
  readonly episode: number;
  readonly path: string;
  readonly start: number;
  length: number;
}

const BLOCK_BYTES = 1 << 16;
const LINE_FEED = 0x0a;

/** Appends to a log, which it makes on first use. */
export class LogWriter {
  private readonly path: string;
  private file: number | undefined;
  private syncing: Promise<void> | undefined;
  private unsynced: boolean = false;

  constructor(path: string) {
    this.path = path;
  }

  /** The text outlives the process at once, and a power cut as soon as the disk allows. */
  append(text: string): void {
    const file = this.write(text);
    this.unsynced = true;
    this.syncing ??= this.keepSyncing(file);
  }

  /** The text is on the disk before anything that is written after it. */
  appendNow(text: string): void {
    const file = this.write(text);
    try {
      fdatasyncSync(file);
    } catch (error) {
      throw unwritable(this.path, error);
    }
  }

  async close(): Promise<void> {
    await this.syncing;
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private write(text: string): number {
    try {
      this.file ??= openSync(this.path, 'a');
      writeFileSync(this.file, text);
      return this.file;
    } catch (error) {
      throw unwritable(this.path, error);
    }
  }

  /** A line that fails to reach the disk is missed when the log is read, and its episode run again. */
  private async keepSyncing(file: number): Promise<void> {
    while (this.unsynced) {
      this.unsynced = false;
      await new Promise((resolve) => fdatasync(file, resolve));
    }
    this.syncing = undefined;
  }
}

/** A log's whole lines, one at a time. A last line that was cut short is left out. */
export function* linesOf(path: string): Generator<Line> {
  if (!existsSync(path)) return;
  let [start, pieces]: [number, Buffer[]] = [0, []];
  for (let block of blocksOf(path, 0, Infinity)) {
    for (let end = block.indexOf(LINE_FEED); end >= 0; end = block.indexOf(LINE_FEED)) {
      const bytes = Buffer.concat([...pieces, block.subarray(0, end + 1)]);
      yield { start, bytes };
      [start, pieces, block] = [start + bytes.length, [], block.subarray(end + 1)];
    }
    pieces.push(Buffer.from(block));
  }
}

/** The episode that a line says it is of, as `{"episode":17,` or `{"17":`. */
export function episodeOfLine(bytes: Buffer): number | undefined {
  const match = /^\{"(?:episode":(\d+),|(\d+)":)/.exec(bytes.toString('latin1', 0, 32));
  return match ? Number(match.at(1) ?? match[2]) : undefined;
}

/**
 * Makes `target` hold the sources' lines in the order of their episodes. It may be its own source.
 * @param episodeOf gives undefined for a line to leave out
 */
export function sortLogs(
  target: string,
  sources: readonly string[],
  episodeOf: (bytes: Buffer) => number | undefined,
): void {
  if (!sources.some((path) => existsSync(path))) return;
  const spans: Span[] = [];
  for (const path of sources) {
    for (const { start, bytes } of linesOf(path)) {
      const [episode, last] = [episodeOf(bytes), spans.at(-1)];
      if (episode === undefined) continue;
      if (last?.episode === episode && last.path === path && last.start + last.length === start)
        last.length += bytes.length;
      else spans.push({ episode, path, start, length: bytes.length });
    }
  }
  spans.sort((a, b) => a.episode - b.episode);
  if (!isWholeOf(target, spans)) writeWhole(target, bytesOf(spans));
}

function isWholeOf(target: string, spans: readonly Span[]): boolean {
  let end = 0;
  for (const { path, start, length } of spans) {
    if (path !== target || start !== end) return false;
    end += length;
  }
  return existsSync(target) && statSync(target).size === end;
}

function* bytesOf(spans: readonly Span[]): Generator<Buffer> {
  for (const { path, start, length } of spans) yield* blocksOf(path, start, length);
}

/** Each block is overwritten by the next. */
function* blocksOf(path: string, start: number, length: number): Generator<Buffer> {
  const file = openSync(path, 'r');
  const block = Buffer.allocUnsafe(Math.min(length, BLOCK_BYTES));
  try {
    for (let done = 0; done < length;) {
      const count = readSync(file, block, 0, Math.min(block.length, length - done), start + done);
      if (count === 0) return;
      yield block.subarray(0, count);
      done += count;
    }
  } finally {
    closeSync(file);
  }
}
