import { InputError } from '../../input/input-error.js';
import { decodeText, printable } from '../../input/text.js';

/** In pixels from the image's top left corner. */
export type PenPoint = readonly [column: number, row: number];

/** Where the pen went between touching the paper and lifting. */
export type Stroke = readonly PenPoint[];

/** One person's drawing of one character. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** 1 on ink and 0 on paper, row by row from the top left. */
  readonly ink: Uint8Array;
  readonly strokes: readonly Stroke[];
}

export const DRAWING_LIMITS = { sidePixels: 1024, points: 20_000 } as const;

/** A pen may stray off the page, but not this many pixels. */
const FARTHEST = 4 * DRAWING_LIMITS.sidePixels;

/**
 * Reads Omniglot's stroke format: `START`, then lines of `x,y,milliseconds`, with `BREAK` where the
 * pen lifts. A point lies on column x and row −y.
 * @param file names the bytes in errors
 */
export function parseStrokes(bytes: Uint8Array, file: string): Stroke[] {
  const strokes: PenPoint[][] = [[]];
  let points = 0;
  for (const [at, raw] of decodeText(bytes).split('\n').entries()) {
    const line = raw.trim();
    if (line === '') continue;
    if (/^(START|BREAK)$/i.test(line)) {
      strokes.push([]);
      continue;
    }
    if (++points > DRAWING_LIMITS.points)
      throw new InputError(`${file} has more than ${DRAWING_LIMITS.points} points. Thin them out.`);
    strokes[strokes.length - 1].push(parsePoint(line, `${file}, line ${at + 1}`));
  }
  if (points === 0) throw new InputError(`${file} has no pen points. Copy it again.`);
  if (strokes[strokes.length - 1].length > 0)
    throw new InputError(`${file} is cut short: it does not end with BREAK. Copy it again.`);
  return strokes.filter((stroke) => stroke.length > 0);
}

function parsePoint(line: string, place: string): PenPoint {
  const fields = line.split(',', 4).map((field) => (field.trim() === '' ? NaN : Number(field)));
  const [x, y] = fields;
  if (fields.length !== 3 || !fields.every(Number.isFinite)) {
    throw new InputError(
      `${place} is "${printable(line.slice(0, 40))}". Write START, BREAK or x,y,milliseconds.`,
    );
  }
  if (Math.max(Math.abs(x), Math.abs(y)) > FARTHEST)
    throw new InputError(`${place} is far off the page. Give x and y in pixels.`);
  return [x, -y];
}
