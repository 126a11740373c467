import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { mergeLayers } from '../../../configs/layers.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import { printable } from '../../../frameworks/input/text.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { SILENT, type Task } from '../../../loggers/progress.js';
import { objectTable, plural } from '../../../loggers/tables.js';
import type { CameraFlags } from './camera-flags.js';
import { cameraConfig } from './camera.js';
import { findFrameFolders, type FrameFolder } from '../../io/frames/frame-folders.js';
import { frameSettings, frameSystem } from '../../../configs/assembly/frames.js';
import { learnFromViews, type NumberedView } from '../../../frameworks/vision/learn-from-frames.js';
import { readMaskedFrame, type CameraOptions } from '../../io/frames/read-frame.js';
import { recordingsOf } from '../../io/files/recordings.js';
import { isModelFile, loadModel, saveModel } from '../../io/files/model-files.js';
import { checkWritable } from '../../io/files/write-file.js';
import { listObjects, withoutObjects } from '../../../frameworks/memory/model-edits.js';
import { findObjects } from '../../io/meshes/find-objects.js';
import { pretrain } from '../../run/pretrain.js';
import { configure, runOptions } from './configure.js';
import type { Flags } from './flags.js';
import { print } from './print.js';

export async function learn(
  operands: readonly string[],
  { data, ...flags }: CameraFlags,
): Promise<void> {
  const paths = [...operands, ...(data ? [data] : [])];
  const out = flags.out ?? flags.model;
  if (out === undefined)
    throw new InputError('Say where to write the model, as in --out objects.monty.');
  checkWritable(out);
  if (existsSync(out) && !/\.monty$/i.test(out) && !isModelFile(out)) {
    throw new InputError(
      `${out} exists and is not a model, so it is left alone. Choose another --out.`,
    );
  }
  const checkpoints = join(dirname(out), `.${basename(out)}.partial`);
  const base = startingModel(flags);
  let model = base && flags.forget && paths.length === 0 ? base : undefined;
  if (!model) {
    if (paths.length === 0)
      throw new InputError(
        'Give the meshes or folders to learn, as in: monty learn scans --out objects.monty',
      );
    model = await learnAll(paths, flags, base, checkpoints);
  }
  if (!flags.model || resolve(flags.model) !== resolve(out)) keepIfUnique(out, model, flags);
  saveModel(out, model);
  rmSync(checkpoints, { recursive: true, force: true });
  const objects = listObjects(model);
  print(
    flags,
    { model: out, objects },
    objectTable(objects),
    `${printable(out)} holds ${plural(objects.length, 'object')}.`,
  );
}

/** Someone who meant to add to a model, and forgot --model, loses nothing. */
function keepIfUnique(out: string, replacement: Model, flags: Flags): void {
  const names = new Set(listObjects(replacement).map(({ name }) => name));
  const lost = objectsIn(out).filter((name) => !names.has(name));
  if (lost.length === 0) return;
  let copy = `${out}.old`;
  for (let number = 2; existsSync(copy); number++) copy = `${out}.old${number}`;
  copyFileSync(out, copy);
  runOptions(flags).progress?.warn(
    `${out} held ${plural(lost.length, 'other object')}, so it is kept as ${copy}. To add to a model, name it with --model.`,
  );
}

/** None if the file is absent or damaged. */
function objectsIn(path: string): string[] {
  try {
    return listObjects(loadModel(path)).map(({ name }) => name);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** @param checkpoints keeps each mesh's model until all are learned, for --resume */
async function learnAll(
  paths: readonly string[],
  flags: CameraFlags,
  base: Model | undefined,
  checkpoints: string,
): Promise<Model> {
  const folders = paths.flatMap(findFrameFolders);
  const meshes = paths.filter((path) => findFrameFolders(path).length === 0 || holdsMeshes(path));
  const names = flags.objects?.filter((name) => !folders.some((folder) => folder.name === name));
  if (meshes.length === 0 && names?.length)
    throw new InputError(
      `There is no object "${names[0]}" in ${paths.join(', ')}. ${suggest(
        names[0],
        folders.map(({ name }) => name),
      )}`,
    );
  const chosen = folders.filter(({ name }) => flags.objects?.includes(name) ?? true);
  const model = chosen.length > 0 ? await learnFolders(chosen, flags, base) : base;
  if (model && (meshes.length === 0 || names?.length === 0)) return model;
  if (!flags.resume) rmSync(checkpoints, { recursive: true, force: true });
  const layer = {
    name: 'learn',
    objects: { paths: meshes.map((path) => resolve(path)) },
    pretraining: mergeLayers({ seed: flags.seed }),
  };
  const config = configure(layer, 'learn', { ...flags, objects: names });
  return (await pretrain(config, { ...runOptions(flags), base: model, checkpoints })).model;
}

function holdsMeshes(path: string): boolean {
  try {
    return findObjects([path], { units: 'm', up: 'y' }).length > 0;
  } catch {
    return false;
  }
}

async function learnFolders(
  folders: readonly FrameFolder[],
  flags: CameraFlags,
  base: Model = { modules: [] },
): Promise<Model> {
  const twin = folders.find(
    ({ name }, at) => folders.findIndex((other) => other.name === name) < at,
  );
  if (twin)
    throw new InputError(
      `Two folders of frames are named "${twin.name}". Rename ${twin.path}, or put its frames into the other.`,
    );
  const config = await cameraConfig('learn', flags, folders[0].frames[0].depth);
  const system = frameSystem(config, recordingsOf);
  const { progress = SILENT } = runOptions(flags);
  const howToPoint = 'Point at the object with --at x,y, or add a mask_N.png for each frame.';
  let model = base;
  for (const folder of folders) {
    const { name, path: source, frames } = folder;
    const task = progress.start(`Learning ${name} from frames`, frames.length);
    const views = viewsIn(folder, frameSettings(config), task);
    const { modules, warnings } = await learnFromViews(
      system,
      { name, views, source, howToPoint },
      model,
    );
    task.finish();
    for (const warning of warnings) progress.warn(warning);
    model = { modules };
  }
  return model;
}

function* viewsIn(
  { frames }: FrameFolder,
  camera: CameraOptions,
  task: Task,
): Generator<NumberedView> {
  for (const files of frames) {
    yield { ...readMaskedFrame(files, camera), number: files.number, source: files.depth };
    task.advance();
  }
}

function startingModel({ model, forget }: Flags): Model | undefined {
  if (model !== undefined) return withoutObjects(loadModel(model), forget ?? [], model);
  if (forget) throw new InputError('--forget needs a model to forget from. Name it with --model.');
  return undefined;
}
