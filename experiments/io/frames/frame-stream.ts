import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../frameworks/input/input-error.js';
import { numberedFiles, type NumberedFrame } from './frame-folders.js';
import { statSync } from 'node:fs';

const POLL_MILLISECONDS = 100;
/** A file that does not read, and has not grown for this long, is damaged and not half written. */
const SETTLED_MILLISECONDS = 10_000;

/**
 * Waits until a folder holds the whole of one frame, and reads it.
 * @param timeout seconds, or null for no limit
 */
export async function awaitFrame<Result>(
  folder: string,
  number: number,
  read: (files: NumberedFrame) => Result,
  timeout: number | null,
): Promise<Result> {
  const deadline = Date.now() + 1000 * (timeout ?? Infinity);
  let failure: { error: InputError; stamp: string; since: number } | undefined;
  for (;;) {
    const [rgb, depth, mask] = (['rgb', 'depth', 'mask'] as const).map((kind) =>
      numberedFiles(folder, kind).get(number),
    );
    const stamp = [rgb, depth, mask].map(stampOf).join();
    if (rgb !== undefined && depth !== undefined && stamp !== failure?.stamp) {
      try {
        const result = read({ number, rgb, depth, mask });
        // A writer that sets a file's length first gives itself away only by changing it.
        await sleep(POLL_MILLISECONDS);
        if ([rgb, depth, mask].map(stampOf).join() === stamp) return result;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failure = { error, stamp, since: Date.now() };
      }
    }
    if (
      failure?.stamp === stamp &&
      Date.now() > Math.min(deadline, failure.since + SETTLED_MILLISECONDS)
    )
      throw failure.error;
    if (Date.now() > deadline)
      throw new InputError(
        `Frame ${number} did not arrive in ${folder} within ${timeout ?? 0} s. Raise "frames.stream.timeout", or lower "frames.stream.frames".`,
      );
    await sleep(POLL_MILLISECONDS);
  }
}

function stampOf(path: string | undefined): string {
  const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.size}@${stats.mtimeMs}` : '';
}
