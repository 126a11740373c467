import { existsSync } from 'node:fs';
import { InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import { objectTable, plural } from '../../../loggers/tables.js';
import { loadModel, saveModel } from '../../io/files/model-files.js';
import { checkWritable } from '../../io/files/write-file.js';
import { listObjects } from '../../../frameworks/memory/model-edits.js';
import type { Flags } from './flags.js';
import { print } from './print.js';

export function importModel(file: string, flags: Flags): void {
  const { out, overwrite } = flags;
  if (out === undefined)
    throw new InputError('Say where to write the model, as in --out objects.monty.');
  checkWritable(out);
  if (existsSync(out) && !overwrite)
    throw new InputError(`${out} exists. Choose another --out, or add --overwrite.`);
  const model = loadModel(file);
  saveModel(out, model);
  const objects = listObjects(model);
  const outcome = `${printable(out)} holds ${plural(objects.length, 'object')}.`;
  print(flags, { model: out, objects }, objectTable(objects), outcome);
}
