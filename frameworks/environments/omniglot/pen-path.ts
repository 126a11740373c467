import type { Drawing, PenPoint, Stroke } from './drawing.js';

/**
 * `recorded` is Monty's: the file's own points, which crowd where the pen was slow, without those
 * within a patch's width of the border. `even` has a point for each pixel that the pen travelled.
 */
export type PenSampling = 'recorded' | 'even';

const MAX_POINTS = 100_000;

/** The places that the sensor can visit, in the order that they were drawn. */
export function penPath(drawing: Drawing, sampling: PenSampling, patchSize: number): PenPoint[] {
  const { width, height, strokes } = drawing;
  const [points, margin] =
    sampling === 'even' ? [pixelByPixel(strokes), 0] : [strokes.flat(), patchSize];
  return points.filter(
    ([column, row]) =>
      column > margin && column < width - margin && row > margin && row < height - margin,
  );
}

function pixelByPixel(strokes: readonly Stroke[]): PenPoint[] {
  const points: PenPoint[] = [];
  for (const stroke of strokes) {
    let [column, row] = stroke[0];
    points.push(stroke[0]);
    for (const [toColumn, toRow] of stroke) {
      let gap = Math.hypot(toColumn - column, toRow - row);
      for (; gap >= 1 && points.length < MAX_POINTS; gap--) {
        column += (toColumn - column) / gap;
        row += (toRow - row) / gap;
        points.push([column, row]);
      }
    }
  }
  return points;
}
