import { join } from 'node:path';
import { writeWhole } from '../../io/files/write-file.js';
import { numberedFiles } from '../../io/frames/frame-folders.js';
import type { FrameRecognizer, FrameResult } from '../../../frameworks/vision/frame-recognizer.js';
import { isPng } from '../../io/frames/image-values.js';
import { isNpy } from '../../io/frames/npy.js';
import type { Pair, Upload } from './pairing.js';

const MAX_RESULTS = 1000;

export interface NumberedResult extends FrameResult {
  readonly frame: number;
}

export function storedName({ kind, bytes }: Upload, number: number): string {
  const other = kind === 'rgb' ? 'jpg' : isNpy(bytes) ? 'npy' : 'data';
  return `${kind}_${number}.${isPng(bytes) ? 'png' : other}`;
}

/** Numbers, stores and recognises the frames that arrive, and keeps the latest results. */
export class FrameLog {
  /** The number of the next frame. */
  next: number = 0;
  private readonly recognizer: FrameRecognizer;
  private readonly folder: string | undefined;
  private readonly results: Map<number, Promise<NumberedResult>> = new Map();

  /** @param folder where frames are stored, after any that it has */
  constructor(recognizer: FrameRecognizer, folder: string | undefined) {
    this.recognizer = recognizer;
    this.folder = folder;
    for (const kind of folder === undefined ? [] : (['rgb', 'depth'] as const))
      for (const number of numberedFiles(folder ?? '', kind).keys())
        this.next = Math.max(this.next, number + 1);
  }

  add({ uploads, frame }: Pair): Promise<NumberedResult> {
    const number = this.next;
    // Colour comes last, since it is what makes a reader of the folder look for the rest.
    for (const upload of [uploads.depth, uploads.rgb])
      if (this.folder !== undefined)
        writeWhole(join(this.folder, storedName(upload, number)), upload.bytes);
    const result = this.recognizer
      .recognize(frame)
      .then(({ result }) => ({ frame: number, ...result }));
    this.results.set(number, result);
    this.results.delete(number - MAX_RESULTS);
    this.next++;
    return result;
  }

  result(which: string): Promise<NumberedResult> | undefined {
    return this.results.get(which === 'latest' ? this.next - 1 : Number(which));
  }
}
