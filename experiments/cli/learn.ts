import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { mergeLayers } from '../../configs/layers.js';
import { InputError } from '../../frameworks/input/input-error.js';
import { printable } from '../../frameworks/input/text.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import { objectTable, plural } from '../../loggers/tables.js';
import { isModelFile, loadModel, saveModel } from '../files/model-files.js';
import { checkWritable } from '../files/write-file.js';
import { listObjects, withoutObjects } from '../model-edits.js';
import { pretrain } from '../pretrain.js';
import { configure, runOptions } from './configure.js';
import type { Flags } from './flags.js';
import { print } from './print.js';

export async function learn(paths: readonly string[], flags: Flags): Promise<void> {
  const out = flags.out ?? flags.model;
  if (out === undefined)
    throw new InputError('Say where to write the model, as in --out objects.monty.');
  checkWritable(out);
  if (existsSync(out) && !/\.monty$/i.test(out) && !isModelFile(out)) {
    throw new InputError(
      `${out} exists and is not a model, so it is left alone. Choose another --out.`,
    );
  }
  const base = startingModel(flags);
  let model = base && flags.forget && paths.length === 0 ? base : undefined;
  if (!model) {
    if (paths.length === 0)
      throw new InputError(
        'Give the meshes or folders to learn, as in: monty learn scans --out objects.monty',
      );
    const layer = {
      name: 'learn',
      objects: { paths: paths.map((path) => resolve(path)) },
      pretraining: mergeLayers({ seed: flags.seed }),
    };
    ({ model } = await pretrain(configure(layer, 'learn', flags), { ...runOptions(flags), base }));
  }
  saveModel(out, model);
  const objects = listObjects(model);
  print(
    flags,
    { model: out, objects },
    objectTable(objects),
    `${printable(out)} holds ${plural(objects.length, 'object')}.`,
  );
}

function startingModel({ model, forget }: Flags): Model | undefined {
  if (model !== undefined) return withoutObjects(loadModel(model), forget ?? [], model);
  if (forget) throw new InputError('--forget needs a model to forget from. Name it with --model.');
  return undefined;
}
