import { existsSync, statSync } from 'node:fs';
import { InputError } from '../../frameworks/input/input-error.js';
import { printable } from '../../frameworks/input/text.js';
import type { Flags } from '../cli/flags.js';
import { print } from '../cli/print.js';
import { writeReport } from './write-report.js';

export async function report(folder: string, flags: Flags): Promise<void> {
  if (!existsSync(folder) || !statSync(folder).isDirectory())
    throw new InputError(`${folder} is not a folder. Give the folder of a finished run.`);
  const path = await writeReport(folder);
  print(flags, { report: path }, `The report is ${printable(path)}`);
}
