import { execFileSync } from 'node:child_process';
import { range } from '../../../frameworks/geometry/scalar.js';
import { pretrain } from '../../run/pretrain.js';
import { least, millisecondsEach } from '../figures.js';
import { MAIN } from '../measured-command.js';
import type { BenchContext, BenchPart, BenchTable } from '../part.js';
import { benchConfig, threeRuns, withModel } from '../trial.js';

/** Milliseconds of CPU for an episode of Python Monty 0.46. */
const MONTY_TIMES = Object.entries({
  randrot_noise_10distinctobj_surf_agent: 2230,
  randrot_noise_10distinctobj_dist_agent: 1130,
  randrot_noise_77obj_surf_agent: 6500,
});
const MONTY_PRETRAINING = 14 * 22_000;

export const speed: BenchPart = {
  title: 'Speed',
  method:
    "CPU time of the whole process on one worker, the compiler's and the garbage collector's included; the best of three runs. The baseline is Python Monty 0.46 on one core of the same kind of machine, without its simulator and with 4 of the 14 training rotations; with 77 objects in memory it was shown only the ten distinct ones. Our times include rendering. Timings on such machines drift by up to 1.8 times, so the ratios are approximate. They are not against the seconds that Monty publishes, which include Habitat.",
  async measure(context): Promise<BenchTable> {
    const row = (work: string, ours: number, monty?: number): string[] => [
      work,
      String(monty ?? ''),
      ours.toFixed(0),
      monty ? (monty / ours).toFixed(0) : '',
    ];
    const rows: string[][] = [];
    for (const [name, monty] of MONTY_TIMES) {
      const config = await withModel(benchConfig(name, context), context);
      const runs = await threeRuns({ config, workers: 1 });
      rows.push(row(`\`${name}\`, an episode`, least(runs, millisecondsEach), monty));
    }
    rows.push(
      row(
        'Pretraining an object, loading included (one run)',
        await pretrainingTime(context),
        MONTY_PRETRAINING,
      ),
    );
    rows.push(row('`monty --help`, by the clock', least(range(3), helpTime)));
    return { header: ['Work', 'Monty ms', 'Our ms', 'Ratio'], rows };
  },
};

async function pretrainingTime(context: BenchContext): Promise<number> {
  const before = process.cpuUsage();
  const config = benchConfig('only_surf_agent_training_10obj', context);
  const { summary } = await pretrain(config, { workers: 1 });
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / summary.objects.length;
}

function helpTime(): number {
  const started = performance.now();
  execFileSync(process.execPath, [MAIN, '--help']);
  return performance.now() - started;
}
