import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { InputError } from '../../frameworks/input/input-error.js';
import { suggest } from '../../frameworks/input/suggest.js';
import { terminalProgress } from '../../loggers/progress.js';
import { dataFolder } from '../io/downloads/data-folder.js';
import { writeWhole } from '../io/files/write-file.js';
import { section, withSection } from './page.js';
import { PARTS } from './parts.js';

const PAGE = 'docs/benchmarks.md';
const REPORTED_SEEDS = '42,43,44';

async function bench(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { seeds: { type: 'string', default: REPORTED_SEEDS } },
  });
  const seeds = values.seeds.split(',').map(Number);
  if (!seeds.every(Number.isInteger)) throw new InputError('Give --seeds as in 1,2,3.');
  const parts = (positionals.length > 0 ? positionals : [...PARTS.keys()]).map((name) => {
    const part = PARTS.get(name);
    if (part) return { name, part };
    throw new InputError(`There is no benchmark "${name}". ${suggest(name, [...PARTS.keys()])}`);
  });
  const context = {
    seeds,
    data: dirname(dataFolder('ycb')),
    progress: terminalProgress(process.stderr, false),
  };
  for (const { name, part } of parts) {
    const scratch = mkdtempSync(join(tmpdir(), 'monty-bench-'));
    try {
      const text = section(name, part, await part.measure({ ...context, scratch }));
      console.log(text);
      // Other seeds are for tuning, and their figures are not reported.
      if (values.seeds === REPORTED_SEEDS)
        writeWhole(PAGE, withSection(readFileSync(PAGE, 'utf8'), text));
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}

try {
  await bench();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
