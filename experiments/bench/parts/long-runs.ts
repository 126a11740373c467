import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { entriesIn } from '../../run/records/journal.js';
import { startMeasured } from '../measured-command.js';
import type { Usage } from '../meter.js';
import type { BenchPart } from '../part.js';

const PRESET = 'randrot_noise_10distinctobj_surf_agent';
const OBJECTS = 10;
const [SHORT, LONG] = [20, 200];

export const longRuns: BenchPart = {
  title: 'Long runs',
  method:
    `\`monty run ${PRESET}\` with more epochs and a cached model, at the first seed. ` +
    'Times and memory are those of the whole command, with loading, scoring and the report. ' +
    'One worker uses more than one core, for the compiler and the garbage collector, so the last ' +
    'line shows the most that the machine allows: two separate one-worker runs, side by side.',
  async measure({ data, scratch, seeds, progress }) {
    const task = progress.start('Timing long runs', 6);
    let runs = 0;
    const run = async (epochs: number, workers: number): Promise<Usage & { rows: unknown }> => {
      const out = join(scratch, String(runs++));
      const usage = await startMeasured([
        ...['run', PRESET, '--data', join(data, 'ycb'), '--out', out, '--seed', String(seeds[0])],
        ...['--set', `episodes.epochs=${epochs}`, '--workers', String(workers)],
      ]).usage;
      task.advance();
      const rows = [...entriesIn(out)].flatMap((entry) => ('rows' in entry ? entry.rows : []));
      return { ...usage, rows: rows.map((row) => ({ ...row, time: 0 })) };
    };
    await run(1, 2);
    const [short, one, two] = [await run(SHORT, 1), await run(LONG, 1), await run(LONG, 2)];
    const pair = await Promise.all([run(LONG, 1), run(LONG, 1)]);
    const both = {
      wallSeconds: Math.max(pair[0].wallSeconds, pair[1].wallSeconds),
      cpuSeconds: pair[0].cpuSeconds + pair[1].cpuSeconds,
      peakMegabytes: pair[0].peakMegabytes + pair[1].peakMegabytes,
    };
    task.finish();
    const cells = ({ wallSeconds, cpuSeconds, peakMegabytes }: Usage): string[] => [
      `${wallSeconds.toFixed(1)} s`,
      `${cpuSeconds.toFixed(1)} s`,
      `${peakMegabytes.toFixed(0)} MB`,
    ];
    const rows = isDeepStrictEqual(one.rows, two.rows) ? 'identical rows' : 'DIFFERENT rows';
    return {
      header: ['Episodes', 'Workers', 'By the clock', 'CPU', 'Peak memory', 'Comparison'],
      rows: [
        [String(OBJECTS * SHORT), '1', ...cells(short), ''],
        [
          String(OBJECTS * LONG),
          '1',
          ...cells(one),
          `${(one.peakMegabytes / short.peakMegabytes).toFixed(2)}× the memory`,
        ],
        [
          String(OBJECTS * LONG),
          '2',
          ...cells(two),
          `${(one.wallSeconds / two.wallSeconds).toFixed(2)}× as fast as one worker, ${rows}`,
        ],
        [
          `2 × ${OBJECTS * LONG}`,
          '2 × 1',
          ...cells(both),
          `${((2 * one.wallSeconds) / both.wallSeconds).toFixed(2)}× the episodes a second of one`,
        ],
      ],
    };
  },
};
