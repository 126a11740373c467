import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { composeReport } from '../../../loggers/report/compose.js';
import { reportHtml } from '../../../loggers/report/html.js';
import { RUN_FILES } from '../records/run-folder.js';
import { writeWhole } from '../../io/files/write-file.js';
import { builtFile } from '../../io/files/built-file.js';
import { readRun } from './read-run.js';

/**
 * Writes `report.html` into the folder of a finished run, and returns its path.
 * @throws InputError if one of the run's files is missing or damaged
 */
export async function writeReport(folder: string): Promise<string> {
  const report = composeReport(await readRun(folder));
  const scripts = ['charts.js', 'tables.js'].map((name) =>
    readFileSync(builtFile('loggers', 'report', 'page', name), 'utf8'),
  );
  const path = join(folder, RUN_FILES.report);
  writeWhole(path, reportHtml(report, chartLibrary(), scripts));
  return path;
}

/** The package does not export its browser build, which lies beside its entry point. */
function chartLibrary(): string {
  const entry = createRequire(import.meta.url).resolve('chart.js');
  const source = readFileSync(join(dirname(entry), 'chart.umd.min.js'), 'utf8');
  return source.replace(/\/\/# sourceMappingURL=.*/, '');
}
