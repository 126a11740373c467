import type { Config } from '../../../configs/schema.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import { findFrameFolders, type NumberedFrame } from '../../io/frames/frame-folders.js';
import type { FrameSettings } from '../../../configs/assembly/frames.js';
import { dataFolder, existingDataFolder } from '../../io/downloads/data-folder.js';

const LAYOUT =
  'a folder for each object, such as 0_numenta_mug, with rgb_0.png and depth_0.data, rgb_1.png and so on';

export interface DataSetFrame {
  /** Of the object that it shows. */
  readonly name: string;
  readonly files: NumberedFrame;
}

/** The config's paths that are not frames, and so hold the meshes to learn. */
export function meshPaths({ objects: { paths }, frames }: Config): string[] {
  return frames?.stream
    ? paths.slice(1)
    : paths.filter((path) => findFrameFolders(path).length === 0);
}

/** It need not exist until the first frame does. */
export function streamFolder({ objects }: Config, { dataset }: FrameSettings): string {
  return objects.paths.at(0) ?? dataFolder(dataset);
}

/** The frames that an experiment shows, scene by scene. */
export function framesOf(
  { objects }: Config,
  { dataset, scenes, versions }: FrameSettings,
): DataSetFrame[] {
  let folders = objects.paths.flatMap(findFrameFolders);
  if (folders.length === 0) {
    const howToGet = `It is ${LAYOUT}. Monty's documentation has the download, under "Monty Meets World".`;
    const path = existingDataFolder(dataset, howToGet);
    folders = findFrameFolders(path);
    if (folders.length === 0)
      throw new InputError(`There are no frames in ${path}. It should hold ${LAYOUT}.`);
  }
  const names = folders.map(({ name }) => name);
  const unknown = scenes?.find((scene) => !names.includes(scene));
  if (unknown !== undefined)
    throw new InputError(
      `"frames.scenes" names "${unknown}", which has no folder. ${suggest(unknown, names)}`,
    );
  const dataSet = folders
    .filter(({ name }) => scenes?.includes(name) ?? true)
    .flatMap(({ name, frames }) => frames.map((files) => ({ name, files })))
    .filter(({ files }) => versions?.includes(files.number) ?? true);
  if (dataSet.length === 0)
    throw new InputError(
      'No frame has a number in "frames.versions". Give the N of some rgb_N.png, or null for all.',
    );
  return dataSet;
}
