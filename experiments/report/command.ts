import { InputError } from '../../frameworks/input/input-error.js';
import { printable } from '../../frameworks/input/text.js';
import type { Flags } from '../cli/flags.js';
import { print } from '../cli/print.js';
import { isFolder } from '../files/look-up.js';
import { writeReport } from './write-report.js';

export async function report(folder: string, flags: Flags): Promise<void> {
  if (!isFolder(folder))
    throw new InputError(`${folder} is not a folder. Give the folder of a finished run.`);
  const path = await writeReport(folder);
  print(flags, { report: path }, `The report is ${printable(path)}`);
}
