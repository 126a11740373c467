import { InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import type { Flags } from './flags.js';
import { print } from './print.js';
import { isFolder } from '../../io/files/look-up.js';
import { writeReport } from '../../run/report/write-report.js';

export async function report(folder: string, flags: Flags): Promise<void> {
  if (!isFolder(folder))
    throw new InputError(`${folder} is not a folder. Give the folder of a finished run.`);
  const path = await writeReport(folder);
  print(flags, { report: path }, `The report is ${printable(path)}`);
}
