import { quantile, range } from '../../frameworks/geometry/scalar.js';
import type { Bars, Tone } from './content.js';

const MAX_BINS = 24;
/** Values over twice this quantile go into one last bin, so that they squash nothing. */
const SHARE_BINNED = 0.95;

export interface Sample {
  readonly name: string;
  readonly tone: Tone;
  /** None is negative. */
  readonly values: readonly number[];
}

/** Bins of a round width, no finer than `finest`, from 0. Each holds its lower edge. */
export function histogram(axis: string, samples: readonly Sample[], finest: number): Bars {
  const all = samples.flatMap(({ values }) => values);
  const reach = Math.min(quantile(all, 1), 2 * quantile(all, SHARE_BINNED)) || 0;
  const width = roundUp(Math.max(finest, reach / MAX_BINS));
  const full = Math.floor(reach / width) + 1;
  const binOf = (value: number): number => Math.min(full, Math.floor(value / width + 1e-9));
  const bins = range(all.some((value) => binOf(value) === full) ? full + 1 : full);
  const edge = (bin: number): string => String(Number((bin * width).toPrecision(6)));
  return {
    kind: 'bars',
    axes: [axis, 'Episodes'],
    labels: bins.map((bin) => (bin === full ? `≥ ${edge(bin)}` : edge(bin))),
    series: samples
      .filter(({ values }) => values.length > 0)
      .map(({ name, tone, values }) => {
        const counts = bins.map(() => 0);
        for (const value of values) counts[binOf(value)]++;
        return { name, tone, values: counts };
      }),
  };
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}
