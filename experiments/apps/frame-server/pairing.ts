import type { Frame } from '../../../frameworks/sensors/frame/frame.js';
import type { FrameFiles } from '../../io/frames/read-frame.js';
import { edgeAgreement } from './edge-agreement.js';

/** Milliseconds from the end of one upload within which the other half of its frame must start. */
export const PAIRING_WINDOW = 2000;
/** For halves that name their frame. */
const NAMED_WINDOW = 60_000;
/** Halves whose edges agree less than this wait for a better partner. */
const CLEAR_AGREEMENT = 1.6;
const MAX_WAITING = 8;

/** One half of a frame. Times are in milliseconds. */
export interface Upload {
  readonly kind: keyof FrameFiles<unknown>;
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Who sent it, and the name that they gave its frame, if any. */
  readonly sender: string;
  readonly frameName: string | null;
  readonly started: number;
  readonly ended: number;
}

export interface Pair {
  readonly uploads: FrameFiles<Upload>;
  readonly frame: Frame;
}

interface Doubtful extends Pair {
  readonly agreement: number;
}

/** A sender's latest half, and the doubtful pair that it makes with the one before. */
interface Waiting {
  readonly upload: Upload;
  readonly doubtful?: Doubtful;
}

/**
 * Joins colour to depth. The app numbers neither, so halves belong together only if one sender
 * sent them at one time, and no other half of that time suits either better.
 */
export class Pairing {
  private readonly waiting: Map<string, Waiting> = new Map();
  private readonly decode: (uploads: FrameFiles<Upload>) => Frame;
  private readonly onDropped: (upload: Upload) => void;

  constructor(decode: (uploads: FrameFiles<Upload>) => Frame, onDropped: (upload: Upload) => void) {
    this.decode = decode;
    this.onDropped = onDropped;
  }

  /** Returns the frames that are now settled, oldest first. If decoding throws, both halves go. */
  add(upload: Upload): Pair[] {
    const key = keyOf(upload);
    const earlier = this.waiting.get(key);
    const pairs =
      earlier && earlier.upload.kind !== upload.kind && upload.started <= expiryOf(earlier);
    if (!pairs) return [...this.release(key), ...this.hold(key, { upload })];
    // A doubtful pair stays in place until it is known whether the newcomer decodes.
    if (!earlier.doubtful) this.waiting.delete(key);
    const [rgb, depth] =
      upload.kind === 'rgb' ? [upload, earlier.upload] : [earlier.upload, upload];
    const pair = { uploads: { rgb, depth }, frame: this.decode({ rgb, depth }) };
    if (upload.frameName !== null) return [pair];
    const agreement = edgeAgreement(pair.frame);
    const clear = agreement >= CLEAR_AGREEMENT;
    if (earlier.doubtful) {
      if (!clear && agreement < 1.1 * earlier.doubtful.agreement)
        return [...this.release(key), ...this.hold(key, { upload })];
      this.onDropped(earlier.doubtful.uploads[upload.kind]);
      this.waiting.delete(key);
    }
    return clear ? [pair] : this.hold(key, { upload, doubtful: { ...pair, agreement } });
  }

  /** An upload failed, so the half that was waiting for it has no partner. */
  fail(upload: Pick<Upload, 'sender' | 'frameName'>): Pair[] {
    return upload.frameName === null ? this.release(keyOf(upload)) : [];
  }

  /** A sender who asks for a result has sent all of its frame, so no better partner will come. */
  confirm(sender: string): Pair[] {
    const key = keyOf({ sender, frameName: null });
    return this.waiting.get(key)?.doubtful ? this.release(key) : [];
  }

  /** Settles what has waited its time out, unless its sender is still uploading. */
  expire(now: number, busy: readonly string[]): Pair[] {
    return [...this.waiting]
      .filter(([, waiting]) => now > expiryOf(waiting) && !busy.includes(waiting.upload.sender))
      .flatMap(([key]) => this.release(key));
  }

  private hold(key: string, waiting: Waiting): Pair[] {
    this.waiting.set(key, waiting);
    return [...this.waiting.keys()]
      .slice(0, -MAX_WAITING)
      .flatMap((oldest) => this.release(oldest));
  }

  private release(key: string): Pair[] {
    const waiting = this.waiting.get(key);
    this.waiting.delete(key);
    if (waiting && !waiting.doubtful) this.onDropped(waiting.upload);
    return waiting?.doubtful ? [waiting.doubtful] : [];
  }
}

const keyOf = ({ sender, frameName }: Pick<Upload, 'sender' | 'frameName'>): string =>
  JSON.stringify([sender, frameName]);

const expiryOf = ({ upload }: Waiting): number =>
  upload.ended + (upload.frameName === null ? PAIRING_WINDOW : NAMED_WINDOW);
