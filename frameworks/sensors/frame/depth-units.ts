import { quantile } from '../../geometry/scalar.js';

const SAMPLES = 5000;
/** Metres. Less is a stray bit pattern, whose inverse would overflow the surface fit. */
const MIN_READING = 1e-6;
/** Metres within which a depth camera is usually pointed at an object. */
const [MIN_USUAL_DEPTH, MAX_USUAL_DEPTH] = [0.05, 4];
/** Units in a metre. */
const USUAL_SCALES = [1, 1000, 10_000, 100];

/** The 2nd, 50th and 98th percentiles of an image's readings, in its own units. */
export type DepthSpread = Readonly<Record<'near' | 'middle' | 'far', number>>;

/**
 * A camera's depth image as a `Frame` has it. There is no spread if no pixel has a reading.
 * @param integer whether the image is of whole numbers, among which 65535 is no reading
 * @param scale units in a metre
 */
export function depthInMetres(
  values: ArrayLike<number>,
  integer: boolean,
  scale: number,
): { depth: Float32Array; spread?: DepthSpread } {
  const depth = new Float32Array(values.length);
  const sample: number[] = [];
  const stride = Math.floor(values.length / SAMPLES) | 1;
  const highest = integer ? 0xffff : 1e9;
  for (let pixel = 0, seen = 0; pixel < depth.length; pixel++) {
    if (!(values[pixel] > 0 && values[pixel] < highest)) continue;
    const metres = values[pixel] / scale;
    if (metres > MIN_READING) depth[pixel] = metres;
    if (seen++ % stride === 0) sample.push(values[pixel]);
  }
  if (sample.length === 0) return { depth };
  const [near, middle, far] = [0.02, 0.5, 0.98].map((share) => quantile(sample, share));
  return { depth, spread: { near, middle, far } };
}

/** Whether, at so many units a metre, the image shows something at a usual depth. */
export const isUsualDepth = ({ near, far }: DepthSpread, scale: number): boolean =>
  near / scale < MAX_USUAL_DEPTH && far / scale > MIN_USUAL_DEPTH;

export const likelyDepthScale = (spread: DepthSpread): number | undefined =>
  USUAL_SCALES.find((scale) => isUsualDepth(spread, scale) && spread.middle / scale > 0.1);
